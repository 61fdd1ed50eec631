"""Freezing a round, or the present answers, for the compliance matrix."""

from collections import Counter
from typing import Any

from django.utils.translation import gettext as _

from apps.cbc.kinds import ROUNDS
from apps.cbc.lines import unsent_lines
from apps.cbc.models import Line, Meaning, Response, Round
from apps.cbc.queries import lines_of
from apps.core.access import Actor
from apps.core.models import Project
from apps.reports import matrix_format as form
from apps.reports.covers import cover


def round_numbers(project: Project) -> list[str]:
    return list(ROUNDS.live(project).reverse().values_list("ref", flat=True))


def take_snapshot(project: Project, actor: Actor, number: str = "") -> form.Matrix:
    """Of the round with this number; without one, of what would be sent now."""
    rounds: list[Round] = list(ROUNDS.live(project))
    round = next(one for one in rounds if one.ref == number) if number else None
    before = rounds[: rounds.index(round)] if round else rounds
    lines = list(lines_of(round)) if round else unsent_lines(project)
    earlier = {line.requirement_id: line for line in lines_of(before[-1])} if before else {}
    present = {line.requirement_id for line in lines}
    title = _("Compliance matrix, round %s") % number if round else _("Compliance matrix")
    return {
        **cover(project, actor, title, draft=round is None),
        # The description is the team's own.
        "project": {"key": project.key, "name": project.name, "description": ""},
        "round": number,
        "earlier_round": before[-1].ref if before else "",
        "closed": bool(round and round.closed),
        "sent_by": round.sent_by if round else "",
        "sent_at": round.sent_at if round else "",
        "note": round.note if round else "",
        "statuses": _statuses(lines),
        "responses": _responses(lines, sent=round is not None),
        "lines": [_line(line, earlier.get(line.requirement_id), bool(before)) for line in lines],
        "removed": [[old.clause, old.text] for id, old in earlier.items() if id not in present],
    }


def _statuses(lines: list[Line]) -> list[form.Tally]:
    counts = Counter((line.meaning, line.status) for line in lines if line.status)
    tallies: list[form.Tally] = [
        {"key": meaning, "label": status, "count": counts[meaning, status]}
        for meaning, status in sorted(counts, key=lambda key: Meaning.values.index(key[0]))
    ]
    if unanswered := sum(not (line.status or line.context) for line in lines):
        tallies.append({"key": "unanswered", "label": _("Not answered"), "count": unanswered})
    return tallies


def _responses(lines: list[Line], sent: bool) -> list[form.Tally]:
    counts = Counter(line.response for line in lines if line.status)
    labels: dict[str, Any] = {Response.ACCEPT.value: Response.ACCEPT.label}
    if sent:
        labels |= {Response.REJECT.value: Response.REJECT.label, "": _("No response")}
    else:
        labels[""] = _("Not accepted yet")
    return [{"key": key, "label": str(text), "count": counts[key]} for key, text in labels.items()]


def _changes(old: Line, line: Line) -> list[form.Change]:
    labels = {
        "clause": _("Clause number"),
        "title": _("Title"),
        "text": _("Text"),
        "status": _("Status"),
        "comment": _("Comment"),
        "deviation": _("Deviation"),
    }
    changes: list[form.Change] = [
        {"label": label, "before": getattr(old, name), "after": getattr(line, name)}
        for name, label in labels.items()
        if getattr(old, name) != getattr(line, name)
    ]
    if old.text == line.text and old.markup != line.markup:
        changes.append({"label": _("Formatting or pictures"), "before": "", "after": ""})
    return changes


def _line(line: Line, old: Line | None, compared: bool) -> form.Line:
    return {
        "clause": line.clause,
        "section": line.section,
        "title": line.title,
        "text": line.text,
        "markup": line.markup.get("text", ""),
        "context": line.context,
        "status": line.status,
        "meaning": line.meaning,
        "comment": line.comment,
        "deviation": line.deviation,
        "response": line.response,
        "response_label": line.get_response_display(),
        "reply": line.reply,
        "responded_by": line.responded_by,
        "responded_at": line.responded_at,
        "recorded_by": line.recorded_by,
        "accepted_in": line.accepted_in,
        "new": compared and old is None,
        "changes": _changes(old, line) if old else [],
    }
