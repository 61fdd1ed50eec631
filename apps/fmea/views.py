import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.safestring import mark_safe
from django.utils.translation import gettext as _

from apps.analyses.kinds import ANALYSES
from apps.breakdown.kinds import ITEMS
from apps.core import history
from apps.core.access import EDITORS, READERS
from apps.core.canonical import Values
from apps.core.errors import Conflict, Invalid, Problem
from apps.core.models import Project
from apps.core.text import clean_text
from apps.core.visits import Visit, project_view
from apps.fmea import pictures, queries, scales, services
from apps.fmea.kinds import MODES, SCALES, STANDING_TONES
from apps.fmea.models import FailureMode, Standing
from apps.records.revisions import revisions_of
from ramscase.methods.fmeca import FLAWS, FMECA, show_figures, show_rate
from ramscase.methods.verdicts import EXPOSURE_UNITS

# As many as the grid's filter takes.
ROWS_LINKED = 100
RANKED = 10
_OF_MODES = ("no-item", "no-category", "no-repair-time")
_MEANING = re.compile(r"\s*([0-9]+)\s*[=:–-]?\s*(.*)")


def _flaw(project: Project, text: str, key: str, refs: Sequence[str]) -> Values:
    address = queries.worksheet_url(project, **{key: refs[:ROWS_LINKED]})
    links = [(ref, queries.worksheet_url(project, **{key: ref})) for ref in refs[:12]]
    return {"text": text, "count": len(refs), "address": address, "links": links}


def _flaws(project: Project, results: Values, modes: Sequence[FailureMode]) -> Iterator[Values]:
    for code, text in FLAWS.items():
        if refs := results["flaws"].get(code):
            yield _flaw(project, text, "ref" if code in _OF_MODES else "item", refs)
    orphans = MODES.live(project).filter(item__archived=True).values_list("ref", flat=True)
    lowered = {m.id for m in modes if m.rpn and m.rpn_after is not None and m.rpn_after < m.rpn}
    untreated = MODES.live(project).exclude(measures__archived=False).values_list("id", "ref")
    for text, refs in (
        (_("Modes of archived items, which are left out of the rates"), list(orphans)),
        (_("Modes whose RPN falls with no measure"), [r for id, r in untreated if id in lowered]),
    ):
        if refs:
            yield _flaw(project, text, "ref", refs)


def _figures(results: Values, modes: Sequence[FailureMode]) -> Values:
    unit, rates = results["unit"], results["criticality"]
    ranked = sorted((m for m in modes if rates.get(m.ref)), key=lambda mode: -rates[mode.ref])
    return {
        "unit": unit,
        "figures": [
            show_figures(one, unit) | {"category": one.get("category", "")}
            for one in (*results["categories"], results["total"])
        ],
        "critical": [(mode, show_rate(rates[mode.ref], unit)) for mode in ranked[:RANKED]],
    }


@project_view(get=READERS)
def results(request: HttpRequest, visit: Visit) -> HttpResponse:
    project, ref = visit.project, clean_text(request.GET.get("item", ""))
    top = ITEMS.live(project).filter(ref=ref).first()
    unit = next((one for one in EXPOSURE_UNITS if one == request.GET.get("unit")), "")
    found, definition = queries.results_of(project, top, unit), scales.definition_of(project)
    modes = list(MODES.live(project).select_related("item"))
    counts, bars = Counter(mode.standing for mode in modes), queries.worst_bars(project, modes)
    context = {
        "has_modes": bool(modes),
        "asked": ref,
        "top": top,
        "units": EXPOSURE_UNITS,
        "flaws": list(_flaws(project, found, modes)),
        "saved": ANALYSES.live(project).filter(method=FMECA.name),
        "standings": [
            (value, label, STANDING_TONES[value], counts[value])
            for value, label in Standing.choices
            if value == Standing.UNRATED
            or (value == Standing.NO_LIMIT) == (definition["limit"] is None)
        ],
        "chart": mark_safe(pictures.rpn_svg(bars, definition["limit"])) if bars else "",
        "bars": len(bars),
        "rated": len(modes) - counts[Standing.UNRATED],
        "matrices": [
            (
                title,
                mark_safe(queries.matrix_of(project, definition, modes, suffix)),
                sum(None in queries.place_of(mode, suffix) for mode in modes),
            )
            for title, suffix in ((_("Before measures"), ""), (_("After measures"), scales.AFTER))
        ],
    }
    return render(request, "fmea/results.html", context | _figures(found, modes))


def _posted(posted: QueryDict) -> Values:
    given: Values = {"limit": posted.get("limit", "")}
    for name in scales.TITLES:
        meanings: dict[str, str] = {}
        for line in filter(str.strip, posted.get(f"{name}-meanings", "").splitlines()):
            found = _MEANING.fullmatch(line)
            if found is None or found[1] in meanings:
                message = _("Give each value once, in a line such as “1 = Minor”, not “%s”.")
                raise Invalid([Problem(name, message % line)])
            meanings[found[1]] = found[2]
        given[name] = {part: posted.get(f"{name}-{part}", "") for part in ("low", "high")}
        given[name] |= {
            "reversed": posted.get(f"{name}-direction") == "better",
            "meanings": meanings,
        }
    return given


def _texts(definition: scales.Definition) -> dict[str, str]:
    texts = {"limit": "" if definition["limit"] is None else str(definition["limit"])}
    for name in scales.TITLES:
        one = definition[name]
        texts |= {f"{name}-{part}": str(one[part]) for part in ("low", "high")}
        texts[f"{name}-direction"] = "better" if one["reversed"] else "worse"
        texts[f"{name}-meanings"] = "\n".join(map(" = ".join, scales.meanings_of(one)))
    return texts


@project_view(get=READERS, post=EDITORS)
def edit_scales(request: HttpRequest, visit: Visit) -> HttpResponse:
    stored = SCALES.of(visit.project).first()
    texts, status = _texts(stored.definition if stored else scales.usual()), 200
    errors: dict[str, Any] = {}
    if request.method == "POST":
        seen = request.POST.get("revision", "")
        try:
            revision = int(seen[:9]) if seen.isdecimal() else 0
            services.set_scales(visit.project, visit.actor, _posted(request.POST), revision)
        except Invalid as invalid:
            errors, status = {one.field: one.message for one in invalid.problems}, invalid.status
        except Conflict as conflict:
            errors, status = {"": f"{conflict} {_('See the history below.')}"}, conflict.status
        else:
            messages.success(request, _("Saved."))
            return redirect("fmea-scales", visit.project.key)
        texts = {name: request.POST.get(name, "") for name in texts}
    parts = ("low", "high", "direction", "meanings")
    context = {
        "revision": stored.revision if stored else 0,
        "limit": texts["limit"],
        "limit_error": errors.get("limit"),
        "refused": status != 200,
        "problem": errors.get("", ""),
        "scales": [
            {"name": name, "title": title, "error": errors.get(name)}
            | {part: texts[f"{name}-{part}"] for part in parts}
            for name, title in scales.TITLES.items()
        ],
        "revisions": revisions_of(list(history.entries_of(stored.id).reverse()[:30]))
        if stored
        else [],
    }
    return render(request, "fmea/scales.html", context, status=status)
