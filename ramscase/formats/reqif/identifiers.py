"""The schema wants identifiers that are unique XML names. Others are escaped, reversibly."""

import re
from collections import Counter
from collections.abc import Container

_NAME = re.compile(r"[A-Za-z_À-ÖØ-öø-ıĴ-ľŁ-ňŊ-ž][A-Za-z0-9_.\-À-ÖØ-öø-ıĴ-ľŁ-ňŊ-ž]*")
_ESCAPED = re.compile(r"_escaped\.[0-9]+\.((?:[A-Za-z0-9-]|_[0-9a-f]{1,5}_)*)")


def unescaped(identifier: str) -> str:
    identifier = identifier.strip()
    if identifier.startswith("_escaped.") and (match := _ESCAPED.fullmatch(identifier)):
        return re.sub(r"_([0-9a-f]+)_", lambda code: chr(int(code[1], 16)), match[1])
    return identifier


def unused(wanted: str, taken: Container[str], pattern: str = "{}-{}") -> str:
    candidate, number = wanted, 1
    while candidate in taken:
        number += 1
        candidate = pattern.format(wanted, number)
    return candidate


class Names:
    """The identifiers of one written file."""

    def __init__(self) -> None:
        self.given: dict[tuple[str, str], str] = {}
        self.uses: Counter[str] = Counter()

    def fresh(self, identifier: str) -> str:
        self.uses[identifier] += 1
        count = self.uses[identifier]
        if count == 1 and _NAME.fullmatch(identifier) and not identifier.startswith("_escaped."):
            return identifier
        body = re.sub(r"[^A-Za-z0-9-]", lambda match: f"_{ord(match[0]):x}_", identifier)
        return f"_escaped.{count}.{body}"

    def of(self, scope: str, identifier: str) -> str:
        if (scope, identifier) not in self.given:
            self.given[scope, identifier] = self.fresh(identifier)
        return self.given[scope, identifier]
