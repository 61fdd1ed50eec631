"""The matrix as a flat table, with a row for each piece of evidence, so that it can be filtered."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any

from django.http import FileResponse, QueryDict
from django.utils.translation import gettext as _

from apps.core.errors import Refused
from apps.core.models import Project
from apps.reports.traceability.matrix import Matrix, Row
from apps.reports.traceability.tracing import Orphan
from ramscase.formats.errors import FormatError
from ramscase.formats.tables import write_csv, write_xlsx

FORMATS = ("csv", "xlsx")


def _cells(row: Row) -> Iterator[list[Any]]:
    start = [row.source.ref if row.source else ""]
    for one in (row.clause, row.derived):
        start += [one.ref, one.text] if one else ["", ""]
    claim = row.claim
    start += [claim.ref, claim.statement, claim.get_state_display()] if claim else ["", "", ""]
    orphans = "; ".join(str(Orphan(kind).label) for kind in row.orphans)
    pieces = [[piece.ref, piece.title, piece.get_status_display()] for piece in row.evidence]
    for piece in pieces or [["", "", ""]]:
        yield [*start, *piece, orphans]


def exported(project: Project, format: str, query: QueryDict) -> FileResponse:
    if format not in FORMATS:
        raise Refused(_("The format must be one of: %s.") % ", ".join(FORMATS))
    columns = {
        _("Source document"): 14,
        _("Clause ID"): 12,
        _("Clause"): 50,
        _("Derived requirement ID"): 14,
        _("Derived requirement"): 40,
        _("Claim ID"): 10,
        _("Claim"): 40,
        _("State"): 11,
        _("Evidence ID"): 13,
        _("Evidence"): 30,
        _("Status"): 14,
        _("Orphans"): 28,
    }
    matrix = Matrix(project, query)
    rows = (cells for row in matrix.rows(matrix.traces) for cells in _cells(row))
    try:
        if format == "csv":
            data = write_csv(list(columns), rows)
        else:
            data = write_xlsx(_("Traceability"), list(columns), rows, widths=[*columns.values()])
    except FormatError as error:
        raise Refused(str(error)) from None
    name = f"{project.key}-traceability.{format}"
    return FileResponse(BytesIO(data), as_attachment=True, filename=name)
