"""A method's inputs as fields of a form."""

from collections.abc import Mapping
from typing import Any

from apps.core.errors import Invalid, Problem
from apps.core.fields import Choice, Day, Field, Fraction, Number, Refs
from ramscase.methods.method import Input, Method, Values


class Numbers(Field):
    editor = "prose"

    def parse(self, raw: Any) -> list[float]:
        parts = str(raw).replace("\n", ";").replace("\t", ";").split(";")
        return [Number("").parse(part.strip()) for part in parts if part.strip()]

    def text(self, value: Any, refs: Refs) -> str:
        return "; ".join(map(str, value or ()))


_TYPES: dict[str, type[Field]] = {"probability": Fraction, "date": Day, "positives": Numbers}


def field_of(one: Input) -> Field:
    common: dict[str, Any] = {"label": one.label, "help": one.help, "required": one.required}
    if one.type == "choice":
        common["required"] = True
        return Choice(one.name, choices=one.choices, **common)
    return _TYPES.get(one.type, Number)(one.name, **common)


def texts_of(method: Method, inputs: Mapping[str, Any]) -> dict[str, str]:
    return {i.name: field_of(i).text(inputs.get(i.name, i.default), {}) for i in method.own_inputs}


def read_inputs(method: Method, texts: Mapping[str, str], prefix: str = "") -> Values:
    """Typed text as the values that the method takes. Problems are named `prefix` + input."""
    values, problems = {}, []
    for one in method.own_inputs:
        if prefix + one.name in texts:
            try:
                values[one.name] = field_of(one).clean(texts[prefix + one.name])
            except ValueError as error:
                problems.append(Problem(prefix + one.name, str(error)))
    if problems:
        raise Invalid(problems)
    return values
