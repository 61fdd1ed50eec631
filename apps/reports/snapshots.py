"""Freezing a project into the plain values that a report is made from."""

from collections import defaultdict
from dataclasses import asdict
from functools import cached_property
from typing import Any, cast
from uuid import UUID

from django.utils.translation import gettext as _

from apps.analyses.models import Result
from apps.analyses.models import Status as Computation
from apps.analyses.queries import working_of
from apps.cbc.kinds import ANSWERS
from apps.core.access import Actor
from apps.core.batches import where_in
from apps.core.changes import locked
from apps.core.diffs import labelled
from apps.core.graph import Graph
from apps.core.kinds import Kind
from apps.core.models import Entry, Project
from apps.evidence.assessment import Assessment, assess
from apps.evidence.kinds import CLAIMS, EVIDENCE
from apps.evidence.models import Claim, Evidence, Form
from apps.evidence.queries import claims_in_case, file_revisions, outline
from apps.evidence.usability import backers
from apps.evidence.verdicts import verdict_label
from apps.hazards.assessment import assess as assess_hazards
from apps.hazards.kinds import HAZARDS
from apps.hazards.models import CONTROLLED, Condition, Hazard
from apps.lifecycle.models import Activity
from apps.phases import LATER
from apps.records.tags import moment
from apps.reports import snapshot_format as form
from apps.reports.covers import cover
from apps.reports.hazard_reasons import why_open
from apps.reports.status import Counted, Status, status_of
from apps.requirements.kinds import REQUIREMENTS, SOURCES
from apps.requirements.models import NEEDS_NO_CLAIM, Compliance, Requirement
from apps.requirements.targets import describe_target
from apps.reviews.models import Act, State
from apps.reviews.queries import shifts_since
from apps.reviews.standing import latest_decisions

_FACTS = (
    *("origin", "kind", "attribute", "parent", "item", "proof", "criterion"),
    *("decomposes", "independence", "flaw"),
)


def take_snapshot(project: Project, actor: Actor) -> form.Snapshot:
    """Under the project's lock, so that every part shows the same moment."""
    with locked(project):
        status, case = status_of(project), _Case(project)
        return {
            **cover(project, actor, _("Dependability case"), draft=not status.complete),
            "coverage": _coverage(status),
            "gaps": case.gaps(status),
            "requirements": case.requirements(),
            "calculations": case.calculations(),
            "approvals": case.approvals(),
            "sources": _sources(project),
            "documents": case.documents(),
        }


def describe_gaps(project: Project, gaps: list[Counted]) -> list[form.Gap]:
    """Each with its records and why they are open. The caller holds the project's lock."""
    return list(map(_Case(project).gap, gaps)) if gaps else []


def _coverage(status: Status) -> form.Coverage:
    states: list[Any] = [
        {"key": state.figure.key, "label": str(state.figure.label), "count": state.count}
        for state in status.states
    ]
    return {"requirements": status.requirements, "covered": status.covered.count, "states": states}


def _sources(project: Project) -> list[form.Source]:
    return [
        {
            "ref": source.ref,
            "title": source.title,
            "issue": source.issue,
            "file_name": source.file.get("name", ""),
            "sha256": source.file.get("sha256", ""),
        }
        for source in SOURCES.live(project)
    ]


class _Case:
    def __init__(self, project: Project) -> None:
        self.project = project
        self.rows: list[Requirement] = list(REQUIREMENTS.live(project))
        claims = list(claims_in_case(project))
        self.assessed = assess([claim.id for claim in claims])
        grouped: dict[UUID, list[Claim]] = defaultdict(list)
        for claim in claims:
            grouped[claim.requirement_id].append(claim)
        self.outlines = {row.id: outline(grouped[row.id]) for row in self.rows}
        self.claims = [
            self.assessed[c.id] for row in self.rows for c, _depth in self.outlines[row.id]
        ]
        self.claim_refs = {claim.id: claim.ref for claim in claims}
        self.decisions = latest_decisions(self.claim_refs, [Act.APPROVE, Act.RETURN])
        rejected = ANSWERS.live(project).filter(state=Compliance.REJECTED)
        self.replies: dict[UUID, str] = dict(rejected.values_list("requirement", "reply"))
        self.users: dict[Evidence, list[str]] = defaultdict(list)
        for one in self.claims:
            for piece in one.graph.linked(one.record, "evidence"):
                self.users[piece].append(one.record.ref)

    def _own(self, kind: Kind, record: Any) -> form.Pairs:
        headers = self.project.own_columns.get(kind.name, ())
        return [[header, record.extra[header]] for header in headers if header in record.extra]

    def requirements(self) -> list[form.Requirement]:
        values = REQUIREMENTS.values_of(self.rows)
        refs = REQUIREMENTS.refs_for(values.values())
        return [
            {
                "ref": row.ref,
                "title": row.title,
                "text": row.text,
                "markup": row.markup,
                "section": row.section,
                "needs_claim": row.kind not in NEEDS_NO_CLAIM,
                "facts": [
                    [label, text]
                    for (_name, label), text in labelled(
                        REQUIREMENTS, values[row.id], refs, _FACTS
                    ).items()
                ],
                "extra": self._own(REQUIREMENTS, row),
                "level": row.get_integrity_level_display(),
                "target": describe_target(values[row.id]),
                "claims": [self._claim(claim, depth) for claim, depth in self.outlines[row.id]],
            }
            for row in self.rows
        ]

    def _claim(self, claim: Claim, depth: int) -> form.Claim:
        one = self.assessed[claim.id]
        evidence = one.graph.linked(claim, "evidence")
        return {
            "ref": claim.ref,
            "parent": self.claim_refs.get(claim.parent_id, "") if claim.parent_id else "",
            "depth": depth,
            "statement": claim.statement,
            "assumptions": claim.assumptions,
            "method": claim.method,
            "extra": self._own(CLAIMS, claim),
            "evidence": [
                {
                    "ref": piece.ref,
                    "title": piece.title,
                    "status": piece.status,
                    "status_label": piece.get_status_display(),
                }
                for piece in evidence
            ],
            "state": cast(form.StateKey, one.state.value),
            "state_label": str(one.state.label),
            "verdict": cast(form.VerdictKey, claim.verdict),
            "verdict_label": verdict_label(claim.verdict, claim.interim),
            "verdict_text": claim.verdict_text,
        }

    def gaps(self, status: Status) -> list[form.Gap]:
        found = [self.gap(gap) for gap in status.open]
        if not status.requirements:
            label = _("The case has no requirements")
            found.append({"key": "empty", "label": label, "count": 1, "items": []})
        return found

    def gap(self, gap: Counted) -> form.Gap:
        figure = gap.figure
        usual = str(figure.advice) if figure.key.startswith(LATER) else ""
        items: list[form.GapItem] = [
            {
                "ref": row.ref,
                "text": figure.kind.summarise(row),
                "why": self._why(figure.key, row) or usual,
            }
            for row in figure.records(self.project)
        ]
        return {"key": figure.key, "label": str(figure.label), "count": gap.count, "items": items}

    def _why(self, gap: str, row: Any) -> str:
        if gap == "verdict":
            claims = [
                claim for claim, _depth in self.outlines[row.id] if claim.verdict == row.verdict
            ]
            told = (f"{verdict_label(c.verdict, c.interim)}. {c.verdict_text}" for c in claims)
            return next(told, verdict_label(row.verdict, False))
        if gap == "cbc-rejected":
            return _("Customer: %s") % str(self.replies[row.id])
        if gap in (f"{LATER}draft", f"{LATER}submitted", f"{LATER}verdict"):
            waiting = [row] if isinstance(row, Claim) else [c for c, _d in self.outlines[row.id]]
            planned = "; ".join(line for claim in waiting for line in claim.awaits.splitlines())
            return _("Evidence and the phase it is planned for: %s.") % planned if planned else ""
        if gap == "intolerable":
            if not row.residual_class:
                return str(_("%s, and the residual risk is not rated.") % row.risk_class)
            if row.measures.filter(archived=False).exists() or row.residual_class == row.risk_class:
                return str(row.residual_class)
            return str(_("%s, and no measure explains the residual rating.") % row.risk_class)
        if gap == "decompositions":
            return str(row.flaw)
        if isinstance(row, Activity):
            return f"{row.get_timing_display()}. {row.get_state_display()}."
        if isinstance(row, Hazard):
            return " ".join(self._hazard_reasons[row.id])
        if isinstance(row, Condition) and gap == "stale-conditions":
            return _("It has changed since the receiver agreed to it.")
        if isinstance(row, Condition):
            return _("No agreement by its receiver is recorded.")
        if not isinstance(row, Claim):
            return ""
        one = self.assessed[row.id]
        if one.state == State.RETURNED and one.last:
            return one.last.comment
        return " ".join(self._stale_because(one) or [ground.text for ground in one.grounds])

    @cached_property
    def _hazard_reasons(self) -> dict[UUID, list[str]]:
        hazards = HAZARDS.live(self.project).exclude(state__in=CONTROLLED)
        ids = list(hazards.values_list("id", flat=True))
        signed = latest_decisions(ids, [Act.APPROVE])
        return {id: why_open(one, signed.get(id)) for id, one in assess_hazards(ids).items()}

    def _stale_because(self, one: Assessment) -> list[str]:
        if one.state != State.STALE or one.last is None:
            return []
        shifts = shifts_since(one.last, one.graph, one.record)
        return [*(f"{shift}." for shift in shifts), *(ground.text for ground in one.grounds)]

    def approvals(self) -> list[form.Approval]:
        return [
            {
                "claim": one.record.ref,
                "requirement": one.graph.one(one.record, "requirement").ref,
                "decision": "approve" if decision.act == Act.APPROVE else "return",
                "decision_label": decision.get_act_display(),
                "by": decision.by,
                "at": moment(decision.moment),
                "comment": decision.comment,
                "basis": decision.basis_digest,
                "state": cast(form.StateKey, one.state.value),
                "state_label": str(one.state.label),
                "stale_because": self._stale_because(one),
            }
            for one in self.claims
            if (decision := self.decisions.get(one.record.id))
        ]

    def _evidence(self) -> list[Evidence]:
        """All that is live, and what is archived but still linked."""
        return sorted(
            {*EVIDENCE.live(self.project), *self.users}, key=lambda p: (p.sort_key, p.ref)
        )

    def calculations(self) -> list[form.Calculation]:
        verdicts: dict[UUID, list[form.Verdict]] = defaultdict(list)
        for one in self.claims:
            requirement = one.graph.one(one.record, "requirement")
            for finding in one.findings:
                judgement = finding.judgement
                verdicts[finding.analysis.id].append(
                    {
                        "requirement": requirement.ref,
                        "claim": one.record.ref,
                        "target": describe_target(vars(requirement)),
                        "verdict": judgement.verdict.value,
                        "verdict_label": verdict_label(judgement.verdict, judgement.interim),
                        "text": judgement.text,
                        "chart": cast(form.Chart, asdict(judgement.bounds))
                        if judgement.bounds
                        else None,
                    }
                )
        served: dict[Any, list[str]] = defaultdict(list)
        for piece in self._evidence():
            if piece.analysis_id:
                served[piece.analysis].append(piece.ref)
        return [
            _calculation(analysis, refs, verdicts[analysis.id]) for analysis, refs in served.items()
        ]

    def documents(self) -> list[form.Document]:
        pieces, entries = self._evidence(), defaultdict(list)
        ids = (piece.id for piece in pieces if piece.file)
        for entry in where_in(Entry.objects.order_by("revision"), "record_id", ids):
            entries[entry.record_id].append(entry)
        graph = Graph(EVIDENCE, (piece.id for piece in pieces if piece.form == Form.ACCEPTANCE))
        return [
            {
                "ref": piece.ref,
                "title": piece.title,
                "form": piece.get_form_display(),
                "type": piece.get_type_display(),
                "source": piece.get_source_display(),
                "reference": piece.reference,
                "issue": piece.issue,
                "date": str(piece.date or ""),
                "file_name": piece.file.get("name", ""),
                "file_revision": len(file_revisions(entries[piece.id])),
                "sha256": piece.file.get("sha256", piece.hash),
                "expires": str(piece.expires or ""),
                "status": cast(form.DocumentStatus, piece.status),
                "status_label": piece.get_status_display(),
                "backing": [
                    list(fact)
                    for one, record in backers(piece, graph)
                    for fact in one.facts(record)
                ],
                "claims": self.users.get(piece, []),
            }
            for piece in pieces
        ]


def _calculation(
    analysis: Any, evidence: list[str], verdicts: list[form.Verdict]
) -> form.Calculation:
    working = working_of(analysis, Result.objects.filter(analysis=analysis).first())
    computing = working.status == Computation.COMPUTING
    scope = [
        [_("System item"), f"{analysis.item.ref} {analysis.item.name}" if analysis.item else ""],
        [_("Failure category"), analysis.category],
    ]
    return {
        "ref": analysis.ref,
        "title": analysis.title,
        "evidence": evidence,
        "method": working.method.title,
        "method_version": working.method.version,
        "software": working.software,
        "status": cast(form.CalculationStatus, working.status.value),
        "status_text": _("It was still being computed.") if computing else working.error,
        "data_source": analysis.source,
        "inputs": [*(pair for pair in scope if pair[1]), *map(list, working.inputs)],
        "results": working.results,
        "formulae": list(working.method.formulae),
        "assumptions": list(working.method.assumptions),
        "warnings": working.warnings,
        "verdicts": verdicts,
    }
