"""The safety case: the dependability case and the other documents, by the project's outline."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.core.access import Actor
from apps.core.models import Project
from apps.lifecycle.queries import outline_of
from apps.reports import snapshots
from apps.reports.chapters import plan
from apps.reports.chapters.fmeca import Fmeca
from apps.reports.chapters.hazard_log import Log
from apps.reports.chapters.open_items import count_of
from apps.reports.chapters.parts import SafetyCase, section


def take_snapshot(project: Project, actor: Actor) -> SafetyCase:
    log, fmeca = Log(project), Fmeca(project)
    no_modes = section("", lead=_("No failure mode has been recorded."))
    sections = {
        "hazards": [*log.risk(), log.table(_("Hazards")), *log.record_sheets()],
        "measures": [log.measures()],
        "conditions": [log.conditions()],
        "fmeca": fmeca.sections() if fmeca.modes else [no_modes],
        "plan": [*plan.schedule(project), plan.roles(project, _("Roles and responsibilities"))],
    }
    return {
        **snapshots.take_snapshot(project, actor),
        "title": _("Safety case"),
        "outline": [
            {"key": key, "title": title, "sections": sections.get(key, [])}
            for key, title in outline_of(project)
        ],
        "fmeca_findings": count_of(fmeca.findings()) if fmeca.modes else 0,
    }


def fmeca_notice(snapshot: SafetyCase) -> str:
    count = snapshot["fmeca_findings"]
    message = ngettext(
        "The FMECA has %d open finding. It is listed in that chapter, and is not a gap.",
        "The FMECA has %d open findings. They are listed in that chapter, and are not gaps.",
        count,
    )
    return message % count if count else ""


def state_of(snapshot: SafetyCase) -> str:
    """For the title page, which would otherwise say that nothing is open."""
    notice = fmeca_notice(snapshot)
    return f"{_('No gaps.')} {notice}" if notice and not snapshot["draft"] else ""
