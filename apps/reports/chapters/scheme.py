"""The risk scheme, and the hazards' places in it."""

from django.utils.translation import gettext as _

from apps.core.models import Project, Role
from apps.hazards import queries
from apps.hazards.kinds import HAZARDS
from apps.hazards.pictures import matrix_svg
from apps.reports.chapters.parts import (
    Cell,
    Grid,
    Part,
    Section,
    badge,
    grid,
    picture,
    pictures,
    section,
)
from ramscase.methods import schemes
from ramscase.methods.schemes import Definition

# A matrix with more columns is too small to read beside another.
_SIDE_BY_SIDE = 5


def scheme_section(definition: Definition) -> Section:
    type = definition["type"]
    lead = _("Hazards are rated with this scheme: %s.") % schemes.TITLES[type]
    if type != schemes.MATRIX:
        lead += " " + _("The %s accepts them.") % Role(definition["accepted_by"]).label.lower()
    steps = [
        [title, _values(definition["scales"][name])]
        for name, title in schemes.DIMENSIONS[type].items()
    ]
    parts: list[Part] = [grid(_("Risk scales"), ((_("Scale"), 22), (_("Values"), 78)), steps)]
    if type == schemes.MATRIX:
        parts.append(_classes(definition))
    if type == schemes.RISK_GRAPH:
        cells = sorted(definition["cells"].items())
        paths = ([path.replace("|", ", "), schemes.GRAPH_OUTCOMES[key]] for path, key in cells)
        parts.append(grid(_("Risk graph"), ((_("Path"), 42), (_("Outcome"), 58)), paths))
    return section(_("Risk scheme"), *parts, lead=lead)


def _values(steps: list[dict[str, str]]) -> str:
    said = (": ".join(filter(None, (step["label"], step["meaning"]))) for step in steps)
    return ("\n" if any(step["meaning"] for step in steps) else "; ").join(said)


def _classes(definition: Definition) -> Grid:
    demands = ("acceptable", "needs_measure", "needs_justification")
    rows: list[list[Cell]] = []
    for one in definition["classes"]:
        said = [_("Yes") if one[name] else _("No") for name in demands]
        said.append(str(Role(one["accepted_by"]).label))
        never = [_("Never"), "", "", ""]
        rows.append([badge(one["label"], one["tone"]), *(said if one["acceptable"] else never)])
    headers = _("Can be accepted"), _("Needs a measure"), _("Needs a justification")
    columns = [(_("Class"), 22), *((header, 20) for header in headers), (_("Accepted by"), 18)]
    return grid(_("Risk classes"), columns, rows)


def picture_section(project: Project, definition: Definition) -> Section:
    if definition["type"] != schemes.MATRIX:
        tally = queries.level_tally(definition, list(HAZARDS.live(project)))
        levels = ([badge(one["label"], one["tone"]), one["count"], one["open"]] for one in tally)
        columns = ((_("Level"), 42), (_("Hazards"), 29), (_("Of which open"), 29))
        lead = _("Measures do not lower a level: they must be built to it.")
        return section(_("Hazards by level"), grid(_("By level"), columns, levels), lead=lead)
    drawn, rows = [], []
    for when, hazards in queries.placed(project).items():
        values = queries.matrix_values(definition, when, hazards)
        unrated = [hazard.ref for hazard in hazards.get(queries.UNRATED, ())]
        note = _("Unrated, and in no cell: %d.") % len(unrated) if unrated else ""
        drawn.append(picture(matrix_svg(values), values["title"], note))
        rows += [
            [values["title"], row["label"], column, badge(cell["label"], cell["tone"]), refs]
            for row in values["rows"]
            for column, cell in zip(values["columns"], row["cells"], strict=True)
            if (refs := ", ".join(cell["hazards"]))
        ]
        if unrated:
            rows.append(
                [values["title"], "", "", badge(_("Unrated"), "hollow"), ", ".join(unrated)]
            )
    narrow = len(definition["scales"]["severity"]) <= _SIDE_BY_SIDE
    places = (_("When"), _("Frequency"), _("Severity"), _("Class"))
    return section(
        _("Risk before and after measures"),
        *([pictures(*drawn)] if narrow else map(pictures, drawn)),
        grid(_("Risk matrix"), [*((one, 17) for one in places), (_("Hazards"), 32)], rows),
        lead=_("The picture after measures is as rated, whether or not the measures are proved."),
    )
