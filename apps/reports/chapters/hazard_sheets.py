"""A hazard's record sheet."""

from collections.abc import Iterator, Sequence
from typing import Any

from django.utils.translation import gettext as _

from apps.core.models import Entry, Role
from apps.core.text import shorten
from apps.core.tones import STATE_TONES
from apps.hazards import dossiers
from apps.hazards.assessment import Assessment, measure_grounds
from apps.hazards.kinds import HAZARD_TONES, PROOF_TONES
from apps.hazards.models import Condition, ConditionState, Hazard, HazardState, Proof
from apps.hazards.pictures import bow_tie_svg
from apps.hazards.queries import bow_tie_values
from apps.hazards.ratings import RESIDUAL
from apps.records.tags import moment
from apps.reports.chapters import parts
from apps.reports.chapters.parts import BENEATH, Badge, Cell, Grid, Section, badge, grid, lines
from apps.reports.hazard_reasons import why_open
from apps.reviews.models import Act, Decision, State
from ramscase.methods.schemes import DIMENSIONS, MATRIX, Risk, step_of

_CONDITION_TONES = {"open": "hollow", "stale": "amber", "accepted": "green"}


def risk_badge(risk: Risk | None) -> Badge:
    return badge(risk.label, risk.tone) if risk else badge(_("Unrated"), "hollow")


def state_badge(one: Assessment) -> Badge:
    return badge(one.hazard_state.label, HAZARD_TONES[one.hazard_state])


def condition_badge(condition: Condition) -> Badge:
    return badge(ConditionState(condition.state).label, _CONDITION_TONES[condition.state])


def rated(one: Assessment, residual: bool) -> str:
    definition, prefix = one.definition, RESIDUAL if residual else ""
    steps = (
        (title, step_of(definition, name, getattr(one.record, prefix + name, "")))
        for name, title in DIMENSIONS[definition["type"]].items()
    )
    return lines(f"{title}: {step['label']}" for title, step in steps if step)


def agreements_of(subject: Hazard | Condition, terms: str) -> Iterator[tuple[Any, Badge, str]]:
    """Each with whether it holds, and what backs it."""
    for one, holds in dossiers.agreements_context(subject, terms)["agreements"]:
        lapsed = _("Withdrawn") if one.archived else _("No longer valid")
        file = one.file and f"{one.file['name']}, SHA-256 {one.file['sha256']}"
        backing = lines([one.reference, file, _("Recorded by %s") % one.recorded_by])
        yield one, badge(_("Valid"), "green") if holds else badge(lapsed, "amber"), backing


def record_sheet(
    one: Assessment,
    number: str,
    entries: Sequence[Entry],
    decisions: dict[str, Decision],
    conditions: Sequence[Condition],
    intolerable: bool,
) -> Section:
    """`entries` is its history, and `decisions` has its latest of each act."""
    hazard, matrix = one.record, one.definition["type"] == MATRIX
    reasons, tone = why_open(one, decisions.get(Act.APPROVE)), HAZARD_TONES[one.hazard_state]
    if intolerable:
        reasons, tone = [_("Its risk is intolerable."), *reasons], "red"
    about = [
        (_("Document number"), f"{number}/{hazard.ref}"),
        (_("Change number"), hazard.revision),
        (_("Hazard"), hazard.title),
        *dossiers.facts_of(one, housekeeping=True),
        (_("Initial risk") if matrix else _("Level"), _risk(one.initial, rated(one, False))),
        (_("Residual risk"), matrix and _risk(one.residual, rated(one, True))),
        (_("Role that accepts"), not hazard.receiver and Role(one.decider).label),
    ]
    columns = ((_("ID"), 14), (_("Condition"), 50), (_("Receiver"), 20), (_("Acceptance"), 16))
    handed: list[list[Cell]] = [
        [c.ref, c.title, c.receiver, condition_badge(c)] for c in conditions
    ]
    return parts.section(
        f"{hazard.ref} · {shorten(hazard.title, 90)}",
        parts.callout(tone, str(one.hazard_state.label), reasons),
        parts.facts(_("Record sheets"), about),
        parts.pictures(parts.picture(bow_tie_svg(bow_tie_values(one)))),
        _proofs(one),
        grid(_("Conditions handed on"), columns, handed, captioned=True),
        _signatures(one, entries, decisions),
        record=hazard.ref,
    )


def _risk(risk: Risk | None, ratings: str) -> str:
    label = risk_badge(risk)["text"]
    return f"{label} ({'; '.join(ratings.splitlines())})" if ratings else label


def _proofs(one: Assessment) -> Grid:
    rows: list[list[Cell]] = []
    level = one.initial.level if one.initial else ""
    for proof in dossiers.proofs_of(one):
        measure, requirements = proof["measure"], proof["requirements"]
        grounds = [ground.text for ground in measure_grounds(measure, one.graph, level)]
        # The stored proof knows nothing of this hazard's level.
        state = Proof.UNPROVED if grounds and measure.requirement_id else Proof(measure.proof)
        rows.append(
            [
                measure.ref,
                measure.title,
                lines(_requirement(each["requirement"]) for each in requirements),
                lines(_claim(**claim) for each in requirements for claim in each["claims"]),
                badge(state.label, PROOF_TONES[state]),
            ]
        )
    columns = (
        *((_("ID"), 10), (_("Measure"), 25), (_("Requirement"), 18)),
        *((_("Claims and evidence"), 32), (_("Proof"), 15)),
    )
    return grid(_("Measures and their proof"), columns, rows, _("It has no measure."), True)


def _requirement(requirement: Any) -> str:
    level = requirement.get_integrity_level_display()
    return f"{requirement.ref} ({level})" if level else str(requirement.ref)


def _claim(claim: Any, evidence: Sequence[Any]) -> str:
    pieces = "; ".join(
        f"{piece.ref} {piece.title}"
        + ("" if piece.status == "usable" else f" ({piece.get_status_display()})")
        for piece in evidence
    )
    named = f"{claim.ref} ({claim.get_state_display()})"
    return f"{named}: {pieces}" if pieces else named


def _signatures(one: Assessment, entries: Sequence[Entry], decisions: dict[str, Decision]) -> Grid:
    hazard, first, last = one.record, entries[0], entries[-1]
    rows: list[list[Cell]] = [[_("Recorded"), first.actor_name, moment(first.at), "", "", ""]]
    if last is not first:
        rows.append([_("Last changed"), last.actor_name, moment(last.at), "", "", ""])
    for decision in sorted(decisions.values(), key=lambda decision: decision.position):
        standing: Cell = ""
        if decision.act == Act.APPROVE:
            holds = one.hazard_state == HazardState.CLOSED
            tone = STATE_TONES[State.APPROVED if holds else State.STALE]
            standing = badge(_("Valid") if holds else _("No longer valid"), tone)
        elif decision.basis_digest != one.digest:
            standing = badge(_("Changed since"), "amber")
        basis = decision.basis_digest if decision.act == Act.APPROVE else ""
        said = [decision.get_act_display(), decision.by, moment(decision.moment)]
        rows.append([*said, decision.comment, basis, standing])
    for agreement, holding, backing in agreements_of(hazard, one.terms):
        given = [agreement.given_by, str(agreement.given_on)]
        rows.append([_("Receiver agreed"), *given, backing, "", holding])
    if hazard.receiver and not one.agreed:
        rows.append([_("Receiver agreed"), "", "", "", "", badge(_("Not yet"), "hollow")])
    elif not hazard.receiver:
        missing = (act for act in (Act.SUBMIT, Act.APPROVE) if act not in decisions)
        rows += [[str(a.label), "", "", "", "", badge(_("Not yet"), "hollow")] for a in missing]
    columns = (
        *((_("Step"), 15), (_("By"), 20), (_("When"), 20), (_("Comment"), 30)),
        *((_("Basis"), BENEATH), (_("Today"), 15)),
    )
    return grid(_("Signatures"), columns, rows, captioned=True)
