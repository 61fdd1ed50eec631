"""What importing a hazard log adds: its scheme, its own results, and measures given as text."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from types import SimpleNamespace
from typing import Any

from django.utils.translation import gettext as _

from apps.core.changes import Change
from apps.core.drafts import Draft
from apps.core.errors import Invalid, Problem
from apps.core.fields import Links
from apps.core.models import Project
from apps.core.text import clean_text, searchable
from apps.hazards.definitions import values_in_use
from apps.hazards.kinds import HAZARDS, MEASURES
from apps.hazards.ratings import definition_of, initial_risk, read_rating, residual_risk, scheme_in
from apps.hazards.services.calibrating import stage_scheme
from apps.records.imports import Peek, Proposal, Stated
from apps.records.tables import Column
from ramscase.formats.tables import fold
from ramscase.methods import schemes
from ramscase.methods.schemes import Definition, Risk

_ID = re.compile(r"[^\W\d_]{0,8}[-_./]?\d[\w./-]*")
_BULLET = re.compile(r"(?:[-–•*·]|\d{1,2}[.)]|[a-z]\))\s+")
_NOTHING = ("-", "–", "—", "n/a", "none")
_LIST = Links("measures", to=MEASURES.name)


def _fit(definition: Definition, cells: Mapping[str, list[Any]]) -> float:
    """How many of the file's columns are ratings of this scheme; 0 unless most cells fit."""
    shares = []
    for name in schemes.DIMENSIONS[definition["type"]]:
        if not cells.get(name):
            return 0
        texts, readable = set(cells[name]), 0
        for text in texts:
            try:
                read_rating(definition, name, text)
            except ValueError:
                continue
            readable += 1
        shares.append(readable / len(texts))
    return sum(shares) if sum(shares) > len(shares) / 2 else 0


def propose_scheme(
    project: Project, peek: Peek, columns_under: Callable[[Definition], list[Column]]
) -> Proposal | None:
    """The type of scheme that fits the file best, if the project has rated nothing yet."""
    if values_in_use(project):
        return None
    present = definition_of(project)
    others = [schemes.usual_definition(type) for type in schemes.TITLES if type != present["type"]]
    best = max([present, *others], key=lambda one: _fit(one, peek(columns_under(one))))
    if best is present:
        return None
    text = _("the risk scheme “%s”") % schemes.TITLES[best["type"]]
    return Proposal(text, columns_under(best), partial(stage_scheme, definition=best))


def _spellings(name: str, risk: Risk) -> list[str]:
    if name == "index":
        return [str(risk.index)]
    if name != "integrity_level":
        return [risk.label, risk.label.removeprefix("ALARP "), risk.outcome or risk.label[0]]
    others = [risk.outcome] if risk.outcome else [f"ASIL {risk.level}"]
    if risk.level == "QM":
        others += ["0", "SIL 0", "-"]
    return [risk.level, risk.level.removeprefix("SIL"), *others]


def compare_results(
    change: Change, hazard: Draft, stated: Sequence[Stated]
) -> Iterator[tuple[str, str]]:
    """A sheet's own class or level is never taken over: it is checked, or else kept beside."""
    definition, values = scheme_in(change).values["definition"], SimpleNamespace(**hazard.values)
    initial = initial_risk(definition, values)
    residual = residual_risk(definition, values, bool(values.measures))
    for one in stated:
        name = one.column.key
        risk = residual if name == "residual_class" else initial
        if risk is None and one.exported and hazard.before:
            # What ramscase wrote there went with the ratings that have been removed.
            continue
        names = {"ref": hazard.ref, "given": one.text, "header": one.header}
        if risk is None or (name == "integrity_level" and definition["type"] == schemes.MATRIX):
            change.update(hazard, {"extra": hazard.values["extra"] | {one.header: one.text}})
            message = _("%(ref)s has no ratings for “%(given)s”; it is kept as your “%(header)s”.")
            yield name, message % names
        elif not _says(one.text, _spellings(name, risk)):
            computed = {"index": risk.index, "integrity_level": risk.level}.get(name) or risk.label
            message = _("%(ref)s: the sheet says %(given)s, but its ratings give %(computed)s.")
            yield name, message % (names | {"computed": computed})


def _says(text: str, spellings: list[str]) -> bool:
    whole = re.sub(r"[.,]0+$", "", text)
    return fold(whole) in map(fold, filter(None, spellings))


def _items(text: str) -> list[str]:
    """A list gives a measure for each entry; running text is one measure."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    if all(_BULLET.match(line) for line in lines):
        return [_BULLET.sub("", line, count=1) for line in lines]
    if "\n\n" in text or any(line.endswith((":", ",")) or _BULLET.match(line) for line in lines):
        return [text]
    if len(lines) == 1 and ". " not in text:
        return [part.strip() for part in text.split(";") if part.strip()]
    return lines


def _is_id(name: str) -> bool:
    """Also what is unlikely to be words: a digit, no space and no small letter, as in SM-A-1."""
    is_code = name == name.upper() and " " not in name and any(map(str.isdigit, name))
    return (is_code or bool(_ID.fullmatch(name))) and len(name) < 100


def _plain(title: str) -> str:
    return " ".join(searchable(title).split())


class MeasureNames:
    """Reads the cells of a measures column, whether they hold IDs or the measures' own words."""

    def __init__(self, change: Change, create_ids: bool) -> None:
        self.change, self.create_ids = change, create_ids
        titles = MEASURES.live(change.project).reverse().values_list("title", "ref")
        self.by_title: dict[str, str] = {_plain(title): ref for title, ref in titles}
        made = (draft for draft in change.by_id.values() if draft.kind is MEASURES)
        self.by_title |= {_plain(d.values["title"]): d.ref for d in made if not d.before}

    def refs(self, cell: str) -> str:
        """The cell with IDs only. Measures that the project lacks are staged."""
        text = clean_text(cell)
        if not text or text.casefold() in _NOTHING:
            return ""
        listed = _LIST.typed_refs(text)
        if all(self.change.find(MEASURES, ref) for ref in listed):
            return text
        pieces = [piece.strip() for piece in re.split(r"[;,\n]", text) if piece.strip()]
        if all(map(_ID.fullmatch, pieces)):
            names = pieces
        else:
            names = listed if all(map(_is_id, listed)) else _items(text)
        refs = {name: self._ref(name) for name in names}
        return _LIST.text(list(refs), refs)

    def _ref(self, name: str) -> str:
        if self.change.find(MEASURES, name):
            return name
        is_id = _is_id(name)
        if is_id and not self.create_ids:
            return name
        if _plain(name) not in self.by_title:
            try:
                made = self.change.create(MEASURES, {"ref": name if is_id else "", "title": name})
            except Invalid as invalid:
                problems = (Problem("measures", p.message, HAZARDS.name) for p in invalid.problems)
                raise Invalid(problems) from None
            self.by_title[_plain(name)] = made.ref
        return self.by_title[_plain(name)]

    def promise(self, cells: Sequence[str]) -> None:
        """Keep made-up IDs clear of those that later rows name."""
        pieces = (piece.strip() for cell in cells for piece in re.split(r"[;,\n]", cell))
        self.change.promise(MEASURES, filter(_ID.fullmatch, pieces))


def link_to_hazards(change: Change, measure: Draft, cell: str) -> None:
    """Only adds, since a sheet of measures need not know every hazard that has one of them."""
    for name in _LIST.typed_refs(cell):
        for ref in [name] if change.find(HAZARDS, name) else map(str.strip, name.split(",")):
            hazard = change.find(HAZARDS, ref)
            if hazard is None:
                message = _("There is no hazard with the ID “%s”. Import the hazards first.")
                raise Invalid([Problem("hazards", message % ref, MEASURES.name)])
            change.update(hazard, {"measures": [*hazard.values["measures"], measure.id]})
