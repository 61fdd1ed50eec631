from dataclasses import asdict
from pathlib import PureWindowsPath

from django.core.files import File
from django.core.files.base import ContentFile
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core import files
from apps.core.access import EDITORS, Actor, require_role, role_in
from apps.core.changes import Change, changing
from apps.core.errors import Conflict, Invalid, Problem, Refused
from apps.core.models import Project
from apps.core.text import clean_text
from apps.exchange import remembering
from apps.exchange.hooks import ExchangingTable
from apps.exchange.models import Upload
from apps.exchange.options import Options
from apps.exchange.planning import Plan, Planner
from apps.exchange.reading import Reading, open_file, open_workbook, take_rows
from apps.records.tables import Table, all_tables
from ramscase.formats.reqif import limits as reqif_limits
from ramscase.formats.tables import limits as table_limits

PROBLEMS_SHOWN = 50


class BadFile(Invalid):
    def __init__(self, name: str, problems: list[str]) -> None:
        super().__init__(Problem("file", text) for text in problems[:PROBLEMS_SHOWN])
        lines = [_("Nothing was imported from %s.") % name, *problems[:PROBLEMS_SHOWN]]
        if len(problems) > PROBLEMS_SHOWN:
            lines.append(_("… and %d more.") % (len(problems) - PROBLEMS_SHOWN))
        self.args = ("\n".join(lines),)


def _opened(
    table: Table, project: Project, data: bytes, name: str, how: Options, whole: bool
) -> Reading:
    other = isinstance(table, ExchangingTable) and table.read_other(project, data, name, whole)
    return other or open_file(table, project, data, name, how)


def _content(file: "File[bytes]", name: str) -> bytes:
    """Refused by its size before it is in memory."""
    is_reqif = name.lower().endswith((".reqif", ".reqifz", ".xml", ".zip"))
    limit = (reqif_limits if is_reqif else table_limits).MAX_FILE_BYTES
    if not file.size:
        raise Refused(_("%s is empty.") % name)
    if file.size > limit:
        message = _("%(name)s is larger than %(limit)d MB. Split it into several files.")
        raise Refused(message % {"name": name, "limit": limit // 2**20})
    return b"".join(file.chunks())


def receive(
    project: Project,
    actor: Actor,
    table: Table,
    file: "File[bytes]",
    options: Options,
    whole: bool = False,
) -> tuple[Upload, Reading]:
    """Only a file that can be read is stored. With `whole`, the reading has its rows."""
    require_role(role_in(project, actor), EDITORS)
    name = " ".join(clean_text(PureWindowsPath(file.name or "").name).split())[-200:] or "file"
    reading = _opened(table, project, _content(file, name), name, options, whole)
    if reading.layouts:
        recalled = remembering.recalled(table, project, reading, options)
        if recalled is not options:
            # Other columns may suggest other settings.
            reading = open_workbook(table, project, reading.workbook, options := recalled)
        if whole:
            take_rows(table, reading, options)
    upload = Upload.objects.create(
        project=project,
        table=table.name,
        file=files.store(file),
        options=asdict(options),
        size=reading.size,
    )
    return upload, reading


def reading_of(upload: Upload, whole: bool = True) -> Reading:
    table, data = all_tables()[upload.table], files.read_stored(upload.file)
    options = Options(**upload.options)
    reading = _opened(table, upload.project, data, upload.file["name"], options, whole)
    if reading.layouts and whole:
        take_rows(table, reading, options)
    return reading


def _plan(change: Change, upload: Upload, reading: Reading) -> Plan:
    table = all_tables()[upload.table]
    planner = table.planner if isinstance(table, ExchangingTable) else Planner
    return planner(change, table, reading, Options(**upload.options), upload.file).run()


def preview(upload: Upload, actor: Actor, reading: Reading) -> Plan:
    """What importing would do. Nothing is written."""
    return _plan(Change(upload.project, actor), upload, reading)


def apply(upload: Upload, actor: Actor, reading: Reading) -> Plan:
    """Import all of the file or none of it."""
    name = upload.file["name"]
    for sha256, data in reading.pictures.items():
        files.store(ContentFile(data, sha256))
    with changing(upload.project, actor, note=_("Imported from %s") % name) as change:
        plan = _plan(change, upload, reading)
        if plan.problems:
            raise BadFile(name, plan.problems)
        if upload.fingerprint and upload.fingerprint != plan.fingerprint:
            raise Conflict(_("The project changed after the preview. Check the new preview."))
        headers = remembering.headers_of(reading, Options(**upload.options))
        waiting = Upload.objects.filter(id=upload.id, imported=None)
        if not waiting.update(imported=timezone.now(), headers=headers):
            raise Conflict(_("This upload has been imported already."))
    return plan


def import_file(
    project: Project,
    actor: Actor,
    table: Table,
    file: "File[bytes]",
    options: Options | None = None,
    dry_run: bool = False,
) -> Plan:
    """Import with no preview in between, as the command and the API do."""
    options = options or Options()
    upload, reading = receive(project, actor, table, file, options, whole=True)
    if not reading.layouts and (options.mapping or options.sheets):
        raise BadFile(upload.file["name"], [_("It has no sheets or columns to choose from.")])
    unused = [set(reading.layouts[name].unused_mapping) for name in reading.chosen]
    if options.mapping and (keys := set.intersection(*unused)):
        raise BadFile(upload.file["name"], [_("There is no column “%s”.") % key for key in keys])
    if not dry_run:
        return apply(upload, actor, reading)
    plan = preview(upload, actor, reading)
    if plan.problems:
        raise BadFile(upload.file["name"], plan.problems)
    return plan


def describe_outcome(plan: Plan) -> str:
    counts = plan.summary()
    return (
        _("%(created)d created, %(updated)d updated, %(unchanged)d unchanged, %(skipped)d skipped.")
        % counts
    )
