"""A phase's gate as its page and its route show it."""

from dataclasses import dataclass

from apps.core.changes import locked
from apps.core.models import Project
from apps.gates.criteria import Findings, changes_of, findings_of
from apps.lifecycle.kinds import ACTIVITIES, BASELINES
from apps.lifecycle.models import Activity, Baseline
from apps.phases.models import CURRENT, Gate, Phase
from apps.reports.status import Counted, status_of


@dataclass(frozen=True)
class Signed:
    gate: Gate
    findings: Findings
    baseline: Baseline
    conditions: list[Activity]
    changes_since: int


@dataclass(frozen=True)
class GateView:
    phase: Phase
    # Only while the phase is current.
    findings: Findings | None
    basis: str
    # Newest first.
    decisions: list[Signed]
    # What is due now, which an expiry can change with no entry in history.
    gaps_now: list[Counted]


def _signed(project: Project, gate: Gate) -> Signed:
    baseline = BASELINES.of(project).get(gate=gate)
    return Signed(
        gate,
        Findings(**gate.findings),
        baseline,
        list(ACTIVITIES.of(project).filter(gate=gate.ref)),
        changes_of(project).filter(position__gt=baseline.shows).count(),
    )


def gate_of(project: Project, phase: Phase) -> GateView:
    """Under the project's lock, so that the basis is that of the very criteria shown."""
    with locked(project):
        phase.refresh_from_db()
        findings = findings_of(project, phase) if phase.state in CURRENT else None
        decisions = [_signed(project, gate) for gate in phase.gates.order_by("-position")]
        gaps = status_of(project).due if decisions and not findings else []
    return GateView(phase, findings, findings.basis(phase) if findings else "", decisions, gaps)
