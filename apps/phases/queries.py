from apps.core.models import Project
from apps.phases.kinds import PHASES
from apps.phases.models import CURRENT, Phase, PhaseState


def current_phase(project: Project) -> Phase | None:
    """None without phases, and once every gate is passed."""
    return PHASES.live(project).filter(state__in=CURRENT).first()


def deferred_gaps(project: Project) -> dict[str, Phase]:
    """Each gap that does not count yet, with the phase from which it will."""
    first: dict[str, Phase] = {}
    for phase in PHASES.live(project):
        for key in phase.criteria:
            first.setdefault(key, phase)
    return {key: phase for key, phase in first.items() if phase.state == PhaseState.LATER}
