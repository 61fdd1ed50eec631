from dataclasses import asdict

from django.core.files import File
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core import files
from apps.core.access import EDITORS, Actor, require_role, role_in
from apps.core.changes import Change, changing
from apps.core.errors import Conflict, Invalid, Problem
from apps.core.models import Project
from apps.exchange.models import Upload
from apps.exchange.options import Options
from apps.exchange.planning import Plan, Planner
from apps.exchange.reading import Reading, read
from apps.records.tables import Table, all_tables

PROBLEMS_SHOWN = 50


class BadFile(Invalid):
    def __init__(self, name: str, problems: list[str]) -> None:
        super().__init__(Problem("file", text) for text in problems[:PROBLEMS_SHOWN])
        lines = [_("Nothing was imported from %s.") % name, *problems[:PROBLEMS_SHOWN]]
        if len(problems) > PROBLEMS_SHOWN:
            lines.append(_("… and %d more.") % (len(problems) - PROBLEMS_SHOWN))
        self.args = ("\n".join(lines),)


def receive(
    project: Project, actor: Actor, table: Table, file: "File[bytes]", options: Options
) -> Upload:
    require_role(role_in(project, actor), EDITORS)
    stored = files.store(file)
    return Upload.objects.create(
        project=project, table=table.name, file=stored, options=asdict(options)
    )


def reading_of(upload: Upload) -> Reading:
    table, data = all_tables()[upload.table], files.read_stored(upload.file)
    return read(table, upload.project, data, upload.file["name"], Options(**upload.options))


def _plan(change: Change, upload: Upload, reading: Reading) -> Plan:
    return Planner(change, all_tables()[upload.table], reading, Options(**upload.options)).run()


def preview(upload: Upload, actor: Actor, reading: Reading) -> Plan:
    """What importing would do. Nothing is written."""
    return _plan(Change(upload.project, actor), upload, reading)


def apply(upload: Upload, actor: Actor, reading: Reading) -> Plan:
    """Import all of the file or none of it."""
    name = upload.file["name"]
    with changing(upload.project, actor, note=_("Imported from %s") % name) as change:
        plan = _plan(change, upload, reading)
        if plan.problems:
            raise BadFile(name, plan.problems)
        if upload.fingerprint and upload.fingerprint != plan.fingerprint:
            raise Conflict(_("The project changed after the preview. Check the new preview."))
        if not Upload.objects.filter(id=upload.id, imported=None).update(imported=timezone.now()):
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
    upload = receive(project, actor, table, file, options or Options())
    reading = reading_of(upload)
    layouts = [reading.layouts[name] for name in reading.chosen]
    if unused := set.intersection(*(set(layout.unused_mapping) for layout in layouts)):
        raise BadFile(upload.file["name"], [_("There is no column “%s”.") % key for key in unused])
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
