"""What attribute and type names mean in DOORS, Polarion, ProR and StrictDoc."""

import re

from .identifiers import unused
from .model import AttributeDefinition, SpecType

NATURE = "Ramscase.Nature"  # written only where the conventions would give another nature

# All in lower case without punctuation; the first that is filled counts.
_IDS = ["iepuid", "puid", "reqifforeignid", "uid", "id", "requirementid", "reqid"]
_IDS += ["objectidentifier", "identifier", "absolutenumber"]
_CHAPTERS = ["reqifchaptername", "objectheading", "chaptername", "heading"]
_TITLES = [*_CHAPTERS, "reqifname", "title", "name", "objectshorttext"]
_TEXTS = ["reqiftext", "objecttext", "statement", "text", "primarytext", "requirementtext"]
_TEXTS += ["description", "reqifdescription", "beschreibung", "popis"]
_TYPES = ["type", "objecttype", "ieobjecttype", "artifacttype", "reqifcategory", "typ", "objekttyp"]
_BOOKKEEPING = re.compile(
    r"(reqifforeign|object)?(last)?((created|modified|updated|changed|exported)"
    r"(on|by|at|thru|date)?|(creation|modification|export)(date|time)|revision(number)?)"
    r"|lastchange"
)
_HEADING = {"heading", "headline", "section", "chapter", "überschrift", "kapitel", "nadpis"}
# Not "text" or "description": StrictDoc's TEXT is told apart by its capitals.
_INFORMATION = {"information", "info", "informative", "note", "comment", "informace", "hinweis"}
_REQUIREMENT = re.compile(r"requirement|anforderung|požadav|^req$")


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())


def nature_named(name: str) -> str:
    """One of "heading", "information", "requirement", or "" if the name does not say."""
    key = re.sub(r"(spec)?(object)?type$", "", _key(name))
    if key in _HEADING:
        return "heading"
    if key in _INFORMATION:
        return "information"
    return "requirement" if _REQUIREMENT.search(key) else ""


class Roles:
    """The attributes of one type under unique names, and those that play each part."""

    def __init__(self, spec_type: SpecType) -> None:
        self.named: dict[str, AttributeDefinition] = {}
        taken = {"text"}
        for definition in spec_type.attributes:
            name = unused(definition.name.strip() or definition.identifier, taken, "{} ({})")
            taken.add(name)
            self.named[name] = definition
        keys = {name: _key(definition.name) for name, definition in self.named.items()}

        def find(wanted: list[str]) -> list[str]:
            return [name for key in wanted for name in keys if keys[name] == key]

        self.ids, self.titles, self.texts = find(_IDS), find(_TITLES), find(_TEXTS)
        self.chapters, self.types = find(_CHAPTERS), find(_TYPES)
        self.bookkeeping = [name for name in keys if _BOOKKEEPING.fullmatch(keys[name])]
        # An empty ReqIF.Text is still the text: a description beside it must not take its place.
        self.texts = self.texts[:1]
        if not self.texts and not self.titles:
            special = {*self.ids, *self.types, *self.bookkeeping, NATURE}
            self.texts = [
                name
                for kind in ("XHTML", "STRING")
                for name, definition in self.named.items()
                if definition.kind == kind and name not in special and "reqifwf" not in keys[name]
            ][:1]
        self.nature = "information" if spec_type.name == "TEXT" else nature_named(spec_type.name)
