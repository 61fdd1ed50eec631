"""A snapshot as a workbook, with a sheet for each table."""

from collections.abc import Iterable, Iterator, Sequence

from django.utils.translation import gettext as _

from apps.reports.chapters.open_items import gap_grid
from apps.reports.chapters.parts import Book, Cell, SafetyCase, Section, lines, section, text_of
from apps.reports.chapters.safety_case import state_of
from apps.reports.covers import identity
from apps.reports.snapshot_format import Cover, Pairs, Snapshot
from ramscase.formats.tables.writing import Worksheet, write_sheets

Rows = list[list[Cell]]
Named = tuple[str, list[str], Rows]


def book_workbook(snapshot: Book) -> bytes:
    sections = [one for chapter in snapshot["chapters"] for one in chapter["sections"]]
    return _write([_about(snapshot, snapshot["state"], snapshot["facts"]), *_tables(sections)])


def case_workbook(snapshot: SafetyCase) -> bytes:
    coverage = _("%(covered)d of %(requirements)d") % snapshot["coverage"]
    found = [_about(snapshot, state_of(snapshot), [[_("Requirements covered"), coverage]])]
    own = {
        "summary": list(_tables([section("", gap_grid(snapshot["gaps"]))])),
        "evidence-table": [_evidence_table(snapshot)],
        "calculations": [_calculations(snapshot)],
        "approvals": [_approvals(snapshot)],
        "documents": _registers(snapshot),
    }
    for one in snapshot["outline"]:
        found += own.get(one["key"]) or _tables(one["sections"])
    return _write(found)


def _write(tables: Iterable[Named]) -> bytes:
    """Tables of one name, such as those of all record sheets, share a sheet."""
    merged: dict[str, tuple[list[str], Rows]] = {}
    for name, headers, rows in tables:
        merged.setdefault(name, (headers, []))[1].extend(rows)
    return write_sheets(
        Worksheet(name, headers, [[text_of(cell) for cell in row] for row in rows])
        for name, (headers, rows) in merged.items()
    )


def _about(snapshot: Cover, state: str, facts: Pairs) -> Named:
    draft = _("DRAFT. This document is not complete, and is not to be relied on as final.")
    pairs: list[Sequence[str]] = [
        (_("Document"), snapshot["title"]),
        (_("Status"), draft if snapshot["draft"] else state or _("No open items")),
        (_("Project"), snapshot["project"]["name"]),
        *facts,
        (_("Made"), snapshot["made_at"]),
        (_("Made by"), snapshot["made_by"]),
        *identity(snapshot),
        (_("Software"), snapshot["software"]),
    ]
    return _("About"), [_("Field"), _("Value")], [list(pair) for pair in pairs]


def _tables(sections: Iterable[Section]) -> Iterator[Named]:
    for one in sections:
        ref, head = ([one["record"]], [_("Record")]) if one["record"] else ([], [])
        for part in one["parts"]:
            if part["kind"] == "grid":
                yield part["name"], head + part["headers"], [[*ref, *row] for row in part["rows"]]
            elif part["kind"] == "facts":
                pairs: Rows = [[*ref, *pair] for pair in part["pairs"]]
                yield part["name"], [*head, _("Field"), _("Value")], pairs
            elif part["kind"] == "callout":
                said: Rows = [
                    [one["record"] or one["title"], part["headline"], lines(part["lines"])]
                ]
                yield _("States and warnings"), [_("About"), _("State"), _("Details")], said


def _pairs(pairs: Pairs) -> str:
    return lines(f"{label}: {value}" for label, value in pairs if value)


def _evidence_table(snapshot: Snapshot) -> Named:
    headers = [
        *(_("Requirement"), _("Title"), _("Text"), _("Integrity level"), _("Target"), _("Details")),
        *(_("Claim"), _("Sub-claim of"), _("Statement"), _("Assumptions"), _("Method")),
        *(_("Evidence"), _("Verdict"), _("State")),
    ]
    rows: Rows = []
    for r in snapshot["requirements"]:
        start = [r["ref"], r["title"], r["text"], r.get("level", ""), r["target"]]
        start.append(_pairs(r["facts"] + r["extra"]))
        for c in r["claims"]:
            evidence = lines(
                f"{e['ref']} {e['title']} ({e['status_label']})" for e in c["evidence"]
            )
            said = [c["ref"], c["parent"], c["statement"], c["assumptions"], c["method"], evidence]
            verdict = lines([c["verdict_label"], c["verdict_text"]])
            rows.append([*start, *said, verdict, c["state_label"]])
        if not r["claims"]:
            state = _("Unanswered") if r["needs_claim"] else _("Needs no claim")
            rows.append([*start, *[""] * (len(headers) - len(start) - 1), state])
    return _("Evidence table"), headers, rows


def _calculations(snapshot: Snapshot) -> Named:
    rows: Rows = []
    for one in snapshot["calculations"]:
        said = [
            (_("Method"), one["method"], one["method_version"]),
            (_("Source of the data"), "", one["data_source"]),
            *((_("Input"), *pair) for pair in one["inputs"]),
        ]
        if one["status"] == "current":
            said += [(_("Result"), *pair) for pair in one["results"]]
            said += [(_("Warning"), "", text) for text in one["warnings"]]
            said += [(_("Formula"), "", text) for text in one["formulae"]]
            said += [(_("Assumption"), "", text) for text in one["assumptions"]]
            said += [
                (_("Verdict"), v["requirement"], f"{v['verdict_label']}. {v['text']}")
                for v in one["verdicts"]
            ]
        else:
            said.append((_("Result"), _("There is no current result."), one["status_text"]))
        rows += [[one["ref"], one["title"], *line] for line in said]
    return _("Calculations"), [_("ID"), _("Title"), _("Part"), _("Name"), _("Value")], rows


def _approvals(snapshot: Snapshot) -> Named:
    headers = [_("Claim"), _("Requirement"), _("Decision"), _("State now"), _("Why"), _("By")]
    rows: Rows = []
    for one in snapshot["approvals"]:
        decision = one["decision_label"]
        if one["decision"] == "approve" and one["state"] != "approved":
            decision = _("%s, no longer valid") % decision
        now = [decision, one["state_label"], lines(one["stale_because"])]
        signed = [one["by"], one["at"], one["comment"], one["basis"]]
        rows.append([one["claim"], one["requirement"], *now, *signed])
    return _("Approvals"), [*headers, _("When"), _("Comment"), _("Basis")], rows


def _registers(snapshot: Snapshot) -> list[Named]:
    common = [_("ID"), _("Title"), _("Issue"), _("File"), "SHA-256"]
    more = [_("Status"), _("Form"), _("Reference"), _("Date"), _("Expires"), _("Supports")]
    sources: Rows = [
        [s["ref"], s["title"], s["issue"], s["file_name"], s["sha256"]] for s in snapshot["sources"]
    ]
    documents: Rows = [
        [
            *(d["ref"], d["title"], d["issue"], d["file_name"], d["sha256"], d["status_label"]),
            *(d["form"], d["reference"], d["date"], d["expires"], ", ".join(d["claims"])),
        ]
        for d in snapshot["documents"]
    ]
    return [(_("Source documents"), common, sources), (_("Documents"), common + more, documents)]
