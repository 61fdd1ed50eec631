"""The types of a record's fields.

A field turns what was typed, pasted, imported or posted into one plain JSON value. That value is
what history holds and what is digested.
"""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any, ClassVar, Literal
from uuid import UUID

from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from apps.core.canonical import plain_numbers
from apps.core.text import clean_text, natural_key
from ramscase.formats.tables import fold, parse_date, parse_flag, parse_number
from ramscase.methods.numbers import show_exact, show_percent

# What a spreadsheet's cell holds, so that any text can be exported.
MAX_TEXT = 32_767

# One of several refs. A ref that holds a semicolon stands in quotation marks.
_LISTED = re.compile(r' *"((?:[^";]|"")*+;(?:[^"]|"")*+)"|([^;\n]+)')

# Refs by ID, for showing links.
Refs = Mapping[str, str]

# Many rows in turn link to the same parent or document.
uuid_of = lru_cache(maxsize=1024)(UUID)


@dataclass(eq=False, kw_only=True)
class Field:
    name: str = field(kw_only=False)
    label: Any = ""
    help: Any = ""
    # Column headers that mean this field, best first.
    headers: tuple[str, ...] = ()
    required: bool = False
    # Outside the digest: a change makes no decision stale.
    housekeeping: bool = False
    # Computed from other records; never written, digested or kept in history.
    derived: bool = False
    # Written only by a service of its own, such as an upload.
    guarded: bool = False
    # The product's own: in no table, and shown only as a structure describes itself.
    internal: bool = False
    # In rem. A field without one is not a column of the grid.
    width: int = 0

    blank: ClassVar[Any] = None
    editor: ClassVar[str] = "line"
    cell_type: ClassVar[Literal["text", "ref", "number", "date", "flag"]] = "text"

    def bind(self, column: "models.Field[Any, Any]") -> None:
        """Take from the model's field whatever the declaration left out."""
        self.label = self.label or capfirst(column.verbose_name)
        self.help = self.help or column.help_text

    def clean(self, raw: Any) -> Any:
        """The plain value, or a ValueError that says what is wrong."""
        if isinstance(raw, str):
            raw = clean_text(raw)
        return self.blank if raw is None or raw == "" else self.parse(raw)

    def parse(self, raw: Any) -> Any:
        raise NotImplementedError

    def read(self, record: models.Model) -> Any:
        return getattr(record, self.name)

    def write(self, record: models.Model, value: Any) -> None:
        setattr(record, self.name, value)

    def text(self, value: Any, refs: Refs) -> str:
        """The value as one would type it."""
        return "" if value is None else str(value)

    def show(self, value: Any, refs: Refs) -> str:
        """The value as one would read it."""
        return self.text(value, refs)

    def export(self, value: Any, refs: Refs) -> Any:
        """The value for JSON, with links as refs."""
        return value

    def cell(self, value: Any, refs: Refs) -> Any:
        """The value for a spreadsheet."""
        return self.text(value, refs)

    @property
    def writable(self) -> bool:
        return not (self.derived or self.guarded)


@dataclass(eq=False, kw_only=True)
class Text(Field):
    max_length: int = MAX_TEXT
    # Offered while typing; any other text is fine too.
    suggestions: tuple[str, ...] = ()
    normalise: Callable[[str], str] | None = None

    blank = ""

    def bind(self, column: "models.Field[Any, Any]") -> None:
        super().bind(column)
        self.max_length = column.max_length or MAX_TEXT

    def parse(self, raw: Any) -> str:
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            raise ValueError(_("Expected text."))
        text = self.normalise(str(raw)) if self.normalise else str(raw)
        if len(text) > self.max_length:
            raise ValueError(
                _("This has %(length)d characters; the limit is %(limit)d.")
                % {"length": len(text), "limit": self.max_length}
            )
        return text


class Prose(Text):
    editor = "prose"


class Ref(Text):
    cell_type = "ref"

    def parse(self, raw: Any) -> str:
        return " ".join(super().parse(raw).split())


@dataclass(eq=False, kw_only=True)
class Choice(Field):
    choices: Mapping[str, Any] = field(default_factory=dict)
    # Other spellings, by value.
    spellings: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # A colour for each value, which makes it a badge.
    tones: Mapping[str, str] = field(default_factory=dict)

    blank = ""
    editor = "choice"

    def bind(self, column: "models.Field[Any, Any]") -> None:
        super().bind(column)
        self.choices = self.choices or dict(column.flatchoices)

    def parse(self, raw: Any) -> str:
        if isinstance(raw, str):
            if raw in self.choices:
                return raw
            for simplify in (str.casefold, fold):
                for value, label in self.choices.items():
                    names = (value, str(label), *self.spellings.get(value, ()))
                    if simplify(raw) and simplify(raw) in map(simplify, names):
                        return value
        raise ValueError(
            _("“%(value)s” is not one of: %(choices)s.")
            % {"value": raw, "choices": "; ".join(map(str, self.choices.values()))}
        )

    def text(self, value: Any, refs: Refs) -> str:
        return str(self.choices.get(value, value or ""))


class Choices(Choice):
    """Any number of the choices, typed with semicolons between them."""

    blank: ClassVar[Any] = []
    editor = "links"

    def parse(self, raw: Any) -> Any:
        parts = raw if isinstance(raw, list | tuple) else re.split(r"[;,\n]", str(raw))
        chosen = {Choice.parse(self, clean_text(str(part))) for part in parts if str(part).strip()}
        return sorted(chosen)

    def text(self, value: Any, refs: Refs) -> str:
        return "; ".join(str(label) for key, label in self.choices.items() if key in (value or ()))


@dataclass(eq=False, kw_only=True)
class Number(Field):
    whole: bool = False

    cell_type = "number"

    def parse(self, raw: Any) -> Any:
        number = parse_number(raw) if isinstance(raw, str) else raw
        if isinstance(number, bool) or not isinstance(number, int | float):
            raise ValueError(_("Expected a number."))
        if abs(number) > (2e9 if self.whole else 1e100) or math.isnan(number):
            raise ValueError(_("This number is too large."))
        if self.whole and number != int(number):
            raise ValueError(_("Expected a whole number."))
        return plain_numbers(number)

    def read(self, record: models.Model) -> Any:
        return plain_numbers(super().read(record))

    def show(self, value: Any, refs: Refs) -> str:
        return "" if value is None else show_exact(value)

    def cell(self, value: Any, refs: Refs) -> Any:
        return value


class Fraction(Number):
    """Kept as 0.8; typed as 80 %, 80 or 0.8."""

    def parse(self, raw: Any) -> Any:
        number = super().parse(raw)
        is_percent = number > 1 and not (isinstance(raw, str) and "%" in raw)
        return plain_numbers(round(number / 100 if is_percent else number, 12))

    def text(self, value: Any, refs: Refs) -> str:
        return "" if value is None else show_percent(value)

    def show(self, value: Any, refs: Refs) -> str:
        return self.text(value, refs)


class Position(Number):
    """Stored as 0 when blank, since databases disagree on where nulls sort."""

    def read(self, record: models.Model) -> Any:
        return super().read(record) or None

    def write(self, record: models.Model, value: Any) -> None:
        super().write(record, value or 0)


class Day(Field):
    cell_type = "date"

    def parse(self, raw: Any) -> str:
        day = parse_date(raw) if isinstance(raw, str) else raw
        if not isinstance(day, date):
            raise ValueError(_("Expected a date such as 2024-05-30."))
        return day.isoformat()[:10]

    def read(self, record: models.Model) -> str | None:
        day = super().read(record)
        return day.isoformat() if day else None

    def write(self, record: models.Model, value: Any) -> None:
        super().write(record, self.cell(value, {}))

    def cell(self, value: Any, refs: Refs) -> date | None:
        return date.fromisoformat(value) if value else None


class Flag(Field):
    blank = False
    editor = "flag"
    cell_type = "flag"

    def parse(self, raw: Any) -> bool:
        if not isinstance(raw, bool | str):
            raise ValueError(_("Expected yes or no."))
        return parse_flag(raw) if isinstance(raw, str) else raw

    def text(self, value: Any, refs: Refs) -> str:
        return _("Yes") if value else ""


@dataclass(eq=False, kw_only=True)
class Link(Field):
    """Another record of the project: kept as its ID, typed and shown as its ref."""

    to: str
    # No two live records may link to the same one.
    once: bool = False

    editor = "link"
    cell_type = "ref"

    def parse(self, raw: Any) -> Any:
        try:
            id = getattr(raw, "id", raw)
            return str(id if isinstance(id, UUID) else uuid_of(str(id)))
        except ValueError:
            raise ValueError(_("Expected a record's ID (a UUID), not “%s”.") % raw) from None

    def read(self, record: models.Model) -> Any:
        target = getattr(record, f"{self.name}_id")
        return str(target) if target else None

    def write(self, record: models.Model, value: Any) -> None:
        setattr(record, f"{self.name}_id", uuid_of(value) if value else None)

    def ids(self, value: Any) -> list[str]:
        return [value] if value else []

    def typed_refs(self, text: str) -> list[str]:
        return [" ".join(text.split())] if text.strip() else []

    def of_ids(self, ids: list[str]) -> Any:
        return ids[0] if ids else None

    def text(self, value: Any, refs: Refs) -> str:
        return "; ".join(self.refs(value, refs))

    def refs(self, value: Any, refs: Refs) -> list[str]:
        return sorted((refs.get(id, "?") for id in self.ids(value)), key=natural_key)

    def export(self, value: Any, refs: Refs) -> Any:
        return refs[value] if value else None


class Term(Link):
    """A word from a list that the project edits. Programs too give and get it by name."""

    editor = "choice"


class Links(Link):
    """A set of records. Its rows are read and written in bulk, by the kind."""

    blank: ClassVar[list[str]] = []
    editor = "links"

    def parse(self, raw: Any) -> list[str]:
        if not isinstance(raw, list | tuple):
            raise ValueError(_("Expected a list of IDs."))
        return sorted({Link.parse(self, one) for one in raw})

    def read(self, record: models.Model) -> list[str]:
        return []

    def write(self, record: models.Model, value: Any) -> None:
        pass

    def ids(self, value: Any) -> list[str]:
        return list(value or ())

    def typed_refs(self, text: str) -> list[str]:
        parts = (quoted.replace('""', '"') or bare for quoted, bare in _LISTED.findall(text))
        return [" ".join(part.split()) for part in parts if part.strip()]

    def text(self, value: Any, refs: Refs) -> str:
        return "; ".join(
            '"' + ref.replace('"', '""') + '"' if ";" in ref else ref
            for ref in self.refs(value, refs)
        )

    def of_ids(self, ids: list[str]) -> list[str]:
        return ids

    def export(self, value: Any, refs: Refs) -> list[str]:
        return self.refs(value, refs)


@dataclass(eq=False, kw_only=True)
class Structure(Field):
    """Named values that a page of their own edits."""

    # The structure as labelled text, given all of the record's values.
    describe: Callable[[Mapping[str, Any]], list[tuple[str, str]]] | None = None

    blank: ClassVar[dict[str, Any]] = {}
    editor = ""

    def parse(self, raw: Any) -> Any:
        if not isinstance(raw, dict):
            raise ValueError(_("Expected an object."))
        return plain_numbers(raw)

    def read(self, record: models.Model) -> Any:
        return plain_numbers(super().read(record))


@dataclass(eq=False, kw_only=True)
class Attachment(Structure):
    """A stored file, as `files.store` describes it. A kind has at most one, named "file"."""

    guarded: bool = True

    editor = "file"

    def text(self, value: Any, refs: Refs) -> str:
        return str(value["name"]) if value else ""
