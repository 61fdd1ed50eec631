"""The findings on the safety side that no single stored column gives."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from apps.core.models import Project
from apps.hazards.kinds import HAZARDS, SCHEMES
from apps.hazards.models import CONTROLLED, Agreement, Hazard, HazardState
from apps.requirements.models import Requirement
from apps.reviews.models import Act
from apps.reviews.standing import latest_decisions
from ramscase.methods.schemes import GRAPH_OUTCOMES


def intolerable(project: Project) -> list[str]:
    """An intolerable initial risk stays so until it has a measure and a residual rating."""
    classes = (one for scheme in SCHEMES.live(project) for one in scheme.definition["classes"])
    labels = [GRAPH_OUTCOMES["b"], *(one["label"] for one in classes if not one["acceptable"])]
    measured = Hazard.measures.through.objects.filter(
        hazard=OuterRef("id"), measure__archived=False
    )
    unreduced = Q(residual_class="") | ~Exists(measured)
    remains = Q(residual_class__in=labels) | (Q(risk_class__in=labels) & unreduced)
    return list(HAZARDS.live(project).filter(remains).values_list("ref", flat=True))


def reopened(project: Project) -> list[str]:
    """Once closed or transferred, and not now. Submitting it again does not undo that."""
    states = [state for state in HazardState.values if state not in CONTROLLED]
    hazards = HAZARDS.live(project).filter(state__in=states)
    refs = dict(hazards.values_list("id", "ref"))
    agreed = Agreement.objects.filter(hazard__in=hazards).values_list("hazard", flat=True)
    once = {*latest_decisions(refs, [Act.APPROVE]), *agreed}
    return [ref for id, ref in refs.items() if id in once]


def archived_hazards(project: Project) -> QuerySet[Hazard]:
    """They are no gaps, but archiving must not be a way to make a hazard vanish unseen."""
    return HAZARDS.of(project).filter(archived__in=[True])


def flawed_decompositions(project: Project) -> list[str]:
    # Found through the index of the few parts; given the project, SQLite would walk that instead.
    wholes = Requirement.objects.filter(decomposes__isnull=False).values("decomposes")
    rows = Requirement.objects.filter(id__in=wholes).exclude(flaw="").order_by("sort_key")
    return [ref for owner, ref in rows.values_list("project", "ref") if owner == project.id]
