"""Compare headers with the names that fields go by."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence

from .model import Wanted

LONGEST_HEADER = 200
_REMARK = re.compile(r"(?:\s*(?:\([^()]*\)|\[[^\[\]]*\]))+[\s:*]*$")
_PLAIN_LETTERS = str.maketrans("łđø", "ldo")


def fold(text: str) -> str:
    """Drop case, accents, punctuation and white space. Signs alone, like "#", are kept."""
    decomposed = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN_LETTERS)
    return "".join(filter(str.isalnum, decomposed)) or "".join(decomposed.split())


def literal(text: str) -> str:
    return " ".join(text.casefold().split())


def without_remark(text: str) -> str:
    return _REMARK.sub("", text)


class Matcher:
    def __init__(self, wanted: Sequence[Wanted]) -> None:
        self._required = {field.name for field in wanted if field.required}
        self._literal: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self._folded: dict[str, list[tuple[int, str]]] = defaultdict(list)
        self._shortened: dict[str, list[tuple[int, str]]] = defaultdict(list)
        for field in wanted:
            for rank, alias in enumerate((*field.headers, field.name)):
                self._literal[literal(alias)].append((rank, field.name))
                self._folded[fold(alias)].append((rank, field.name))
                self._shortened[fold(without_remark(alias))].append((rank, field.name))

    def candidates(self, header: str) -> list[tuple[int, int, str]]:
        """Rank of the alias, looseness of the match and field, for the closest kind of match."""
        if not header or len(header) > LONGEST_HEADER:
            return []
        folded = fold(header)
        matches = (
            self._literal.get(literal(header)),
            self._folded.get(folded),
            self._folded.get(fold(without_remark(header))),
            self._shortened.get(folded),
        )
        for looseness, found in enumerate(matches):
            if found:
                return [(rank, looseness, name) for rank, name in found]
        return []

    def assign(
        self, spellings: dict[int, tuple[str, ...]], taken: Collection[str] = ()
    ) -> dict[int, str]:
        """Give each field that is not taken its best column. Required fields choose first."""
        offers = []
        for column, texts in spellings.items():
            for position, text in enumerate(texts):
                offers += [
                    (name not in self._required, position, rank, looseness, column, name)
                    for rank, looseness, name in self.candidates(text)
                ]
        fields: dict[int, str] = {}
        for *_, column, name in sorted(offers):
            if column not in fields and name not in taken and name not in fields.values():
                fields[column] = name
        return fields
