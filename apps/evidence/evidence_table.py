"""The evidence table of EN 62741: each requirement with its claims beside it."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import pairwise
from typing import Any
from uuid import UUID

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.core.batches import where_in
from apps.core.canonical import Values
from apps.core.changes import Change
from apps.core.drafts import Draft
from apps.core.models import Project, Record
from apps.core.text import clean_text
from apps.core.tones import STATE_TONES, VERDICT_TONES
from apps.core.visits import Visit
from apps.evidence.kinds import CLAIMS, EVIDENCE, STATUS_TONES
from apps.evidence.models import Claim, Evidence, Status
from apps.evidence.queries import outline
from apps.evidence.services import evidence_named, evidence_refs
from apps.evidence.verdicts import verdict_label
from apps.records.cells import Linker, badge, note
from apps.records.pairs import PairTable
from apps.records.tables import Action, Column, Row, Targets
from apps.requirements.clause_table import ClauseTable
from apps.requirements.kinds import REQUIREMENTS
from apps.requirements.suggestions import usual_method
from apps.requirements.targets import describe_target
from apps.requirements.wording import wording_markup

_BESIDE = ("title", "parent", "origin", "kind", "attribute", "item", "section", "coverage", "short")
(_EVIDENCE_CELL,) = (link for link in CLAIMS.links if link.name == "evidence")


def claim_actions(visit: Visit) -> list[Action]:
    key = [visit.project.key]
    if visit.can_decide:
        return [Action(_("Review"), reverse("review-ticked", args=key), CLAIMS)]
    return [Action(_("Submit"), reverse("submit", args=key), CLAIMS)] if visit.can_edit else []


class EvidenceTable(ClauseTable, PairTable):
    template = "evidence/table.html"
    group_by = "section"
    beside = "claims"
    introduction = _("Each requirement, the claim that it is met, and the evidence for that claim.")
    example = [
        {
            "ref": "1",
            "text": "The pump shall start within 2 s.",
            "statement": "It started within 1.4 s in all trials.",
            "method": "Test",
            "evidence": "TEST-01; TEST-02",
        },
        {
            "ref": "2",
            "text": "The pump shall have an MTBF of at least 50,000 h at 80 % confidence.",
        },
    ]

    def columns(self, project: Project) -> list[Column]:
        return [
            Column.of(REQUIREMENTS, "ref", width=7),
            Column.of(REQUIREMENTS, "text", width=18),
            Column.of(CLAIMS, "statement", width=15),
            Column.of(CLAIMS, "method", width=8),
            Column.of(CLAIMS, "evidence", width=8),
            Column.of(CLAIMS, "state", width=9),
            Column.of(CLAIMS, "ref", key="claim_ref", label=_("Claim ID"), width=0, headers=()),
            Column.of(CLAIMS, "parent", key="parent_claim", width=0),
            Column.of(CLAIMS, "assumptions", width=0),
            *(Column.of(REQUIREMENTS, name, width=0) for name in _BESIDE),
            *self.own_columns(project),
        ]

    def arrange(self, others: list[Any]) -> list[tuple[Any, int]]:
        return outline(others)

    def rows(
        self, project: Project, records: Sequence[Record], only: set[UUID] | None = None
    ) -> list[Row]:
        rows = super().rows(project, records, only)
        linked = {
            id for r in rows if CLAIMS in r.parts for id in r.parts[CLAIMS].values["evidence"]
        }
        statuses = dict(where_in(Evidence.objects.values_list("id", "status"), "id", linked))
        for row in rows:
            row.statuses = statuses
        return rows

    def markup(self, project: Project, row: Row, column: Column) -> str | None:
        requirement, claim = row.parts[REQUIREMENTS].values, row.parts.get(CLAIMS)
        if column.key == "text":
            wording = wording_markup(project, row.parts[REQUIREMENTS].record)
            return "".join([wording, note(describe_target(requirement))])
        if claim is None:
            unanswered = column.key == "state" and requirement["coverage"]
            return badge(gettext("No claim"), "hollow") if unanswered else None
        link, values = Linker(project), claim.values
        if column.key == "statement":
            assumed = values["assumptions"] and gettext("Assumes: %s") % values["assumptions"]
            mark = f'<span class="sub">{"↳" * min(row.depth, 3)} </span>' if row.depth else ""
            return mark + escape(values["statement"]) + note(assumed) + note(values["verdict_text"])
        if column.key == "evidence":
            pieces = sorted(values["evidence"], key=row.refs.__getitem__)
            return "".join(_evidence(link, id, row) for id in pieces)
        if column.key == "state":
            return _state(link, claim.record)
        return None

    def hint(self, row: Row, column: Column) -> str:
        return usual_method(row.parts[REQUIREMENTS].values) if column.key == "method" else ""

    def actions(self, visit: Visit) -> list[Action]:
        archive = reverse("archive", args=[visit.project.key, CLAIMS.name])
        more = [Action(_("Archive claims"), archive, CLAIMS)] if visit.can_edit else []
        return [*claim_actions(visit), *more]

    def identify(self, change: Change, rows: Sequence[dict[str, Any]]) -> Iterator[Targets]:
        """Sheets seldom have claim IDs, so claims are matched by text, then by order."""
        _carry_down(rows)
        change.promise(REQUIREMENTS, (row.get("ref", "") for row in rows))
        change.promise(CLAIMS, (row.get("claim_ref", "") for row in rows))
        names = {name for row in rows for name in _names(row.get("evidence", ""))}
        change.load_refs(EVIDENCE, names.union(*map(evidence_refs, names)))
        known = [d for row in rows if (d := change.find(REQUIREMENTS, row.get("ref", "")))]
        free: dict[str, list[Draft]] = defaultdict(list)
        named = {row.get("claim_ref") for row in rows}
        claims = change.load(CLAIMS, "requirement", {draft.id for draft in known})
        for one in sorted(claims, key=lambda draft: draft.record.sort_key):
            if not one.values["archived"] and one.ref not in named:
                free[change.by_id[UUID(one.values["requirement"])].ref].append(one)
        matched = [_take(free[r.get("ref", "")], r, same_text=True) for r in rows]
        for row, claim in zip(rows, matched, strict=True):
            ref = row.get("ref", "")
            if row.get("claim_ref"):
                claim = change.find(CLAIMS, row["claim_ref"])
            elif claim is None and "claim_ref" not in row:
                # Where claims have IDs, one without is new and must not replace another.
                claim = _take(free[ref], row, same_text=False)
            found = {REQUIREMENTS: change.find(REQUIREMENTS, ref), CLAIMS: claim}
            yield {kind: draft for kind, draft in found.items() if draft}

    def write_beside(self, change: Change, targets: Targets, given: Values) -> None:
        if "evidence" in given:
            given["evidence"] = _evidence_in(change, given["evidence"])
        super().write_beside(change, targets, given)


def _names(text: str) -> list[str]:
    return _EVIDENCE_CELL.typed_refs(clean_text(text))


def _evidence_in(change: Change, text: str) -> list[Draft]:
    """A known ID is taken whole, even with a comma in it."""
    pieces = []
    for name in _names(text):
        known = change.find(EVIDENCE, name)
        pieces += [known] if known else evidence_named(change, name)
    return pieces


def _has_claim(row: Mapping[str, Any]) -> bool:
    return any(row.get(key) for key in ("statement", "method", "evidence", "assumptions"))


def _carry_down(rows: Sequence[dict[str, Any]]) -> None:
    """A further claim's row may leave its requirement's cells empty."""
    for above, row in pairwise(rows):
        same = row.get("ref") in ("", above.get("ref")) and not row.get("text")
        if "ref" in row and same and _has_claim(row):
            for key in [key for key, value in row.items() if value in ("", None)]:
                if key in ("ref", "text", *_BESIDE) or key.startswith("extra."):
                    row[key] = above.get(key, row[key])


def _take(claims: list[Draft], row: Mapping[str, Any], same_text: bool) -> Draft | None:
    if row.get("claim_ref") or not _has_claim(row):
        return None
    for claim in claims:
        if not same_text or claim.values["statement"] == row.get("statement"):
            claims.remove(claim)
            return claim
    return None


def _evidence(link: Linker, id: str, row: Row) -> str:
    status = Status(row.statuses[UUID(id)])
    tone = STATUS_TONES[status]
    flag = "" if status == Status.USABLE else f'<span class="note {tone}">{status.label}</span>'
    return f'<span class="line">{link(EVIDENCE, id, row.refs[id])}{flag}</span>'


def _state(link: Linker, claim: Claim) -> str:
    shown = badge(claim.get_state_display(), STATE_TONES[claim.state])
    markup = f'<span class="line">{shown} {link(CLAIMS, claim.id, claim.ref)}</span>'
    if claim.verdict:
        markup += badge(verdict_label(claim.verdict, claim.interim), VERDICT_TONES[claim.verdict])
    return markup
