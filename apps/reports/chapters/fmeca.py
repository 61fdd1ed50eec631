"""The FMECA: scales, worksheet, figures and charts."""

from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from apps.core.access import Actor
from apps.core.models import Project
from apps.fmea import queries, scales
from apps.fmea.kinds import MODES, RATES, STANDING_TONES
from apps.fmea.models import Standing
from apps.fmea.pictures import rpn_svg
from apps.reports.chapters import parts
from apps.reports.chapters.open_items import gap_grid, opening, single_gap
from apps.reports.chapters.parts import BARE, BENEATH, Book, Cell, Section, grid, lines, section
from apps.reports.covers import cover
from apps.reports.snapshot_format import Gap, GapItem
from ramscase.methods.fmeca import FLAWS, FMECA, show_figures, show_rate


def take_snapshot(project: Project, actor: Actor) -> Book:
    fmeca = Fmeca(project)
    gaps = fmeca.findings() if fmeca.modes else [single_gap("empty", _("No failure modes"))]
    tally = _("Failure modes analysed: %d.") % len(fmeca.modes)
    settled = _("Nothing is open in the FMECA.")
    return {
        **cover(project, actor, _("FMECA"), draft=bool(gaps)),
        "state": "" if gaps else settled,
        "facts": [],
        "chapters": [
            parts.chapter(_("Summary"), opening(gaps, tally, settled)),
            parts.chapter(_("Scales"), fmeca.scales()),
            parts.chapter(_("Worksheet"), *fmeca.worksheet()),
            parts.chapter(_("Results"), *fmeca.results()),
        ],
    }


def _finding(key: str, label: str, modes: Iterable[tuple[Any, str]]) -> Gap:
    items: list[GapItem] = [{"ref": m.ref, "text": m.mode, "why": why} for m, why in modes]
    return {"key": key, "label": label, "count": len(items), "items": items}


def _item(item: Any) -> str:
    if item is None:
        return ""
    name = f"{item.ref} {item.name}"
    return _("%s (archived)") % name if item.archived else name


def _measure(measure: Any) -> str:
    proof = _("Archived") if measure.archived else measure.get_proof_display()
    return f"{measure.ref} {measure.title} ({proof})"


class Fmeca:
    """The caller holds the project's lock."""

    def __init__(self, project: Project) -> None:
        self.project, self.definition = project, scales.definition_of(project)
        modes = MODES.live(project).select_related("item", "hazard").prefetch_related("measures")
        self.modes: list[Any] = list(modes)
        self.rates: list[Any] = list(RATES.live(project).select_related("item"))
        # Without a single rate it is an FMEA, and no figure is missing.
        self.quantified = any(one.rate is not None for one in self.rates)
        self.found = queries.results_of(project) if self.quantified else {}

    def sections(self) -> list[Section]:
        """As one chapter of a larger document."""
        findings = gap_grid(self.findings(), _("FMECA findings"), _("There are none."))
        return [
            section(_("Findings"), findings),
            self.scales(_("Scales")),
            *self.worksheet(),
            *self.results(),
        ]

    def findings(self) -> list[Gap]:
        def rpn(mode: Any) -> str:
            now = mode.rpn if mode.rpn_after is None else mode.rpn_after
            return _("RPN %(rpn)s; the limit is %(limit)s.") % {"rpn": now, **self.definition}

        modes = self.modes
        over = ((m, rpn(m)) for m in modes if m.standing == Standing.OVER)
        lacks = _("It lacks a rating of severity, occurrence or detection.")
        unrated = ((m, lacks) for m in modes if m.standing == Standing.UNRATED)
        unexplained = (
            (m, _("Its RPN falls, but no measure explains that."))
            for m in modes
            if None not in (m.rpn, m.rpn_after) and m.rpn_after < m.rpn
            if all(measure.archived for measure in m.measures.all())
        )
        left_out = _("It is left out of the rates.")
        orphans = ((m, left_out) for m in modes if m.item and m.item.archived)
        found = [
            _finding("over", _("Modes over the limit"), over),
            _finding("unrated", _("Unrated modes"), unrated),
            _finding("unexplained", _("Modes lowered with no measure"), unexplained),
            _finding("orphans", _("Modes of archived items"), orphans),
        ]
        for code, refs in self._flaws().items():
            # That one says how the rates are added, and leaves no figure incomplete.
            if code != "assembly-rate":
                why = _("A figure may be incomplete.")
                item: GapItem = {"ref": "", "text": ", ".join(refs), "why": why}
                found.append({"key": code, "label": FLAWS[code], "count": 1, "items": [item]})
        return [gap for gap in found if gap["count"]]

    def _flaws(self) -> dict[str, list[str]]:
        return {code: refs for code, refs in self.found.get("flaws", {}).items() if refs}

    def scales(self, title: str = "") -> Section:
        rows = [
            [
                str(label),
                scales.range_of(self.definition[name]),
                lines(map(" = ".join, scales.meanings_of(self.definition[name]))),
            ]
            for name, label in scales.TITLES.items()
        ]
        limit = self.definition["limit"]
        rows.append([_("Limit of the RPN"), _("None set") if limit is None else str(limit), ""])
        columns = ((_("Scale"), 22), (_("Range"), 22), (_("Meanings"), 56))
        lead = _(
            "The risk priority number (RPN) is severity × occurrence × detection. Where higher is "
            "better, a rating counts as lowest + highest − rating."
        )
        return section(title, grid(_("FMEA scales"), columns, rows), lead=lead)

    def worksheet(self) -> list[Section]:
        rows: list[list[Cell]] = [
            [
                *(m.ref, _item(m.item), m.function, m.mode, m.cause),
                *(m.system_effect, m.local_effect, m.hazard.ref if m.hazard else ""),
                *(m.detected_by, m.severity, m.occurrence, m.detection, m.rpn),
                lines(_measure(one) for one in sorted(m.measures.all(), key=lambda x: x.sort_key)),
                *(m.severity_after, m.occurrence_after, m.detection_after, m.rpn_after),
                parts.badge(m.get_standing_display(), STANDING_TONES[m.standing]),
                lines(f"{header}: {value}" for header, value in m.extra.items() if value),
            ]
            for m in self.modes
        ]
        ratings = ((_("S"), 2.9), (_("O"), 2.9), (_("D"), 2.9), (_("RPN"), 4.7))
        columns = [
            *((_("ID"), 7.5), (_("Item"), 16), (_("Function"), BENEATH)),
            *((_("Failure mode"), 14), (_("Cause"), BENEATH), (_("System effect"), 14)),
            *((_("Local effect"), BENEATH), (_("Hazard"), BENEATH), (_("Detected by"), 9)),
            *(*ratings, (_("Measures"), 17)),
            *((header + "′", width) for header, width in ratings),
            *((_("Risk"), 10.5), (_("Own columns"), BARE)),
        ]
        table = grid(_("Worksheet"), columns, rows, _("No failure mode has been recorded."))
        lead = _("S is severity, O occurrence and D detection. A prime (′) means after measures.")
        found = [section(_("Failure modes"), table, lead=lead, landscape=bool(rows))]
        return [*found, self._rates()] if self.quantified else found

    def _rates(self) -> Section:
        unit, criticality = self.found["unit"], self.found["criticality"]
        items: list[list[Cell]] = [
            [_item(one.item), one.item.quantity, one.rate, one.unit, one.source]
            for one in self.rates
        ]
        of_items = (
            *((_("Item"), 30), (_("Quantity in its parent"), 12), (_("Failure rate"), 12)),
            *((_("Unit"), 9), (_("Source"), 37)),
        )
        modes: list[list[Cell]] = [
            [
                *(m.ref, m.mode, _item(m.item), None if m.share is None else 100 * m.share),
                *(m.category, m.repair_time, m.repair_cost),
                _("no data") if (rate := criticality.get(m.ref)) is None else show_rate(rate, unit),
            ]
            for m in self.modes
        ]
        of_modes = (
            *((_("ID"), 10), (_("Failure mode"), 29), (_("Item"), BARE), (_("Share (%)"), 9)),
            *((_("Category"), 14), (_("Repair time (h)"), 10), (_("Repair cost"), 10)),
            (_("Criticality"), 18),
        )
        return section(
            _("Rates"),
            grid(_("Item rates"), of_items, items, captioned=True),
            grid(_("Criticality of each mode"), of_modes, modes, captioned=True),
        )

    def results(self) -> list[Section]:
        return [self._figures(), *self._charts()]

    def _figures(self) -> Section:
        if not self.quantified:
            return section(_("Figures"), lead=_("No item has a failure rate, so there are none."))
        rows = [
            [one.get("category") or _("All failures")]
            + [show_figures(one, self.found["unit"])[n] for n in ("rate", "mtbf", "mttr", "cost")]
            for one in (*self.found["categories"], self.found["total"])
        ]
        headers = (_("Category"), _("Failure rate"), _("MTBF"), _("MTTR"), _("Repair cost"))
        warnings = [f"{FLAWS[code]}: {', '.join(refs)}." for code, refs in self._flaws().items()]
        named = {"title": FMECA.title, "version": FMECA.version}
        method = [
            (_("Method"), _("%(title)s, version %(version)s") % named),
            (_("Formulae"), lines(FMECA.formulae)),
            (_("Assumptions"), lines(FMECA.assumptions)),
        ]
        return section(
            _("Figures"),
            grid(_("Figures"), [(header, 20) for header in headers], rows),
            *([parts.callout("amber", _("Warnings"), warnings)] if warnings else []),
            parts.facts(_("FMECA method"), method),
            lead=_("For the whole system. These are predictions, not demonstrations."),
        )

    def _charts(self) -> list[Section]:
        found = []
        if bars := queries.worst_bars(self.project, self.modes):
            shown = _("Modes shown, highest RPN first: %(shown)d of %(all)d.")
            shown %= {"shown": len(bars), "all": len(self.modes)}
            chart = parts.picture(rpn_svg(bars, self.definition["limit"]), note=shown)
            found.append(section(_("RPN before and after measures"), parts.pictures(chart)))
        matrices = []
        for title, suffix in ((_("Before measures"), ""), (_("After measures"), scales.AFTER)):
            if svg := queries.matrix_of(self.project, self.definition, self.modes, suffix):
                unplaced = sum(None in queries.place_of(mode, suffix) for mode in self.modes)
                note = _("Unrated, and in no cell: %d.") % unplaced if unplaced else ""
                matrices.append(parts.picture(svg, title, note))
        if matrices:
            lead = _("The number of modes in each cell. ▲ marks a cell with a mode over the limit.")
            found.append(
                section(_("Severity and occurrence"), parts.pictures(*matrices), lead=lead)
            )
        return found
