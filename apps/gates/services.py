"""Signing the gate of the current phase."""

from dataclasses import asdict

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.access import ASSESSORS, Actor, require_role, role_in
from apps.core.canonical import Values
from apps.core.changes import changing, locked
from apps.core.errors import Conflict, Forbidden, Invalid, Problem, Refused
from apps.core.models import Project
from apps.core.text import clean_text
from apps.gates.criteria import Findings, dependence, findings_of
from apps.lifecycle.kinds import ACTIVITIES
from apps.lifecycle.services.baselines import baseline_gate
from apps.phases.kinds import GATES
from apps.phases.models import CURRENT, PASSED, Gate, Outcome, Phase
from apps.reviews.services import confirm_identity

# Enters the conditions in the plan. Were it the assessor, they could never validate them.
_GATE = Actor("(gate)")


def decide(
    project: Project,
    actor: Actor,
    phase: Phase,
    *,
    decision: str,
    basis: str,
    password: str,
    comment: str = "",
    conditions: str = "",
) -> Gate:
    """`basis` is the one that the assessor was shown. Each line of `conditions` is one."""
    require_role(role_in(project, actor), ASSESSORS)
    lines = [line.strip() for line in clean_text(conditions).splitlines() if line.strip()]
    _require_words(decision, clean_text(comment), lines)
    # Before the lock is taken, since checking a password is slow by design.
    confirm_identity(actor, password)
    with locked(project):
        with changing(project, actor, ASSESSORS) as change:
            findings = _require_decidable(project, actor, change.of(phase).record, basis)
            _require_met(decision, findings)
            signed = {"by": actor.name, "at": timezone.now().isoformat(timespec="seconds")}
            said = {"outcome": decision, "comment": comment, "conditions": "\n".join(lines)}
            shown = {"phase": phase, "basis": basis, "findings": asdict(findings)}
            draft = change.create(GATES, signed | said | shown)
        with changing(project, _GATE) as change:
            for line in lines:
                change.create(ACTIVITIES, {"title": line, "phase": phase, "gate": draft.ref})
        gate = Gate.objects.get(id=draft.id)
        baseline_gate(project, actor, gate)
    return gate


def _require_words(decision: str, comment: str, conditions: list[str]) -> None:
    if decision not in Outcome.values:
        raise Invalid([Problem("decision", _("Choose one of: %s.") % ", ".join(Outcome.values))])
    if decision == Outcome.FAIL and not comment:
        raise Invalid([Problem("comment", _("Say why the gate is failed."))])
    if decision == Outcome.CONDITIONAL and not conditions:
        raise Invalid([Problem("conditions", _("Write the conditions, one on each line."))])
    if decision != Outcome.CONDITIONAL and conditions:
        raise Invalid([Problem("conditions", _("Only a pass with conditions can have any."))])


def _require_decidable(project: Project, actor: Actor, phase: Phase, seen: str) -> Findings:
    if phase.state in PASSED:
        raise Conflict(_("The gate of phase %s is already passed.") % phase.ref)
    if phase.state not in CURRENT:
        raise Refused(_("Gates are decided in order, and phase %s is not current.") % phase.ref)
    if actor.user and (reason := dependence(project, actor.user.pk)):
        raise Forbidden(reason)
    findings = findings_of(project, phase)
    if seen != findings.basis(phase):
        raise Conflict(_("The project changed after you opened this gate. Read it again."))
    return findings


def _named(criteria: list[Values]) -> str:
    return "; ".join(f"{one['label']} ({one['count']})" for one in criteria)


def _require_met(decision: str, findings: Findings) -> None:
    if decision != Outcome.FAIL and findings.blocking:
        message = _("The gate cannot be passed, even with conditions: %s.")
        raise Refused(message % _named(findings.blocking))
    if decision == Outcome.PASS and findings.failing:
        message = _("The gate cannot be passed while a criterion fails: %s.")
        raise Refused(message % _named(findings.failing))
