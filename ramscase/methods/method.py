"""What every calculation method declares, and the checking of its inputs."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from ramscase.methods.numbers import show_exact, show_percent
from ramscase.methods.verdicts import Judgement, Target

Values = dict[str, Any]
LARGEST, SMALLEST = 1e18, 1e-18
LARGEST_COUNT = 10**9


class InputError(ValueError):
    """Inputs that a method cannot take: a message for each input's name."""

    def __init__(self, problems: Mapping[str, str]) -> None:
        super().__init__("; ".join(f"{name}: {text}" for name, text in problems.items()))
        self.problems = dict(problems)


@dataclass(frozen=True)
class Input:
    name: str
    label: str
    type: Literal[
        "positive",
        "amount",
        "count",
        "probability",
        "share",
        "choice",
        "positives",
        "date",
        "text",
        "rows",
    ]
    required: bool = False
    default: Any = None
    choices: Mapping[str, str] = field(default_factory=dict)
    help: str = ""
    # Of rows. The first names the row, and no two rows share it.
    columns: tuple["Input", ...] = ()
    # A saved calculation takes it from the project's records.
    gathered: bool = False

    def check(self, value: Any) -> Any:
        match self.type:
            case "rows":
                return self._rows(value)
            case "text":
                if not isinstance(value, str) or not value.strip():
                    raise ValueError("must be text")
                return value.encode(errors="replace").decode()
            case "amount":
                if _number(value) < 0:
                    raise ValueError("must not be negative")
                return value and _positive(value)
            case "share":
                if not 0 <= _number(value) <= 1:
                    raise ValueError("must lie from 0 to 1, such as 0.25 for 25 %")
                return value and _positive(value)
            case "choice":
                if not isinstance(value, str) or value not in self.choices:
                    raise ValueError(f"must be one of {', '.join(self.choices)}")
                return value
            case "date":
                try:
                    return date.fromisoformat(value).isoformat()
                except (TypeError, ValueError):
                    raise ValueError("must be a date such as 2024-05-30") from None
            case "positives":
                if not isinstance(value, list):
                    raise ValueError("must be a list of numbers")
                return sorted(_positive(number) for number in value)
            case "count":
                if not 0 <= _number(value) <= LARGEST_COUNT or value != int(value):
                    raise ValueError("must be a whole number from 0 to 10⁹")
                return int(value)
            case "probability":
                if not 1e-6 <= _number(value) <= 1 - 1e-9:
                    raise ValueError("must lie between 0 and 1, such as 0.8 for 80 %")
                return value
        return _positive(value)

    def _rows(self, given: Any) -> list[Values]:
        if not isinstance(given, list) or not all(isinstance(row, dict) for row in given):
            raise ValueError("must be a list of objects")
        rows: dict[str, Values] = {}
        for number, row in enumerate(given, 1):
            values, problems = _checked(self.columns, row, self.name)
            if problems:
                raise ValueError(f"has in row {number}: {InputError(problems)}")
            name = values[self.columns[0].name]
            if rows.setdefault(name, values) is not values:
                raise ValueError(f"has {name} twice")
        return list(rows.values())

    def describe(self, value: Any) -> list[tuple[str, str]]:
        if self.type != "rows":
            return [(self.label, self.show(value))]
        first, *others = self.columns
        return [
            (
                f"{self.label} {row[first.name]}",
                "; ".join(
                    f"{one.label} {one.show(row[one.name])}".strip()
                    for one in others
                    if one.name in row
                ),
            )
            for row in value
        ]

    def show(self, value: Any) -> str:
        match self.type:
            case "choice":
                return self.choices[value]
            case "date" | "text":
                return str(value)
            case "positives":
                return "; ".join(show_exact(number) for number in value)
            case "probability" | "share":
                return show_percent(value)
        return show_exact(value)


def _number(value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("must be a number")
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError("must be a finite number")
    return value


def _positive(value: Any) -> float:
    number = _number(value)
    if number <= 0:
        raise ValueError("must be greater than 0")
    if not SMALLEST <= number <= LARGEST:
        raise ValueError("must lie between 10⁻¹⁸ and 10¹⁸")
    return number


def _checked(inputs: tuple[Input, ...], given: Values, whose: str) -> tuple[Values, dict[str, str]]:
    names = [one.name for one in inputs]
    problems = {
        str(name): f"is not an input of {whose}, which takes {', '.join(names)}"
        for name in given
        if name not in names
    }
    values = {}
    for one in inputs:
        value = given.get(one.name)
        if value is None or value in ("", []):
            value = one.default
        try:
            if value is not None:
                values[one.name] = one.check(value)
            elif one.required:
                raise ValueError("is required")
        except ValueError as error:
            problems[one.name] = str(error)
    return values, problems


@dataclass(frozen=True)
class Method:
    name: str
    title: str
    # Raise it when a result or verdict could come out differently: saved results are then
    # computed again and the approvals on them go stale.
    version: str
    inputs: tuple[Input, ...]
    compute: Callable[[Values], Values]
    # The results as labelled text, from the inputs and results.
    describe: Callable[[Values, Values], list[tuple[str, str]]]
    formulae: tuple[str, ...]
    assumptions: tuple[str, ...]
    cross_check: Callable[[Values], dict[str, str]] | None = None
    judge: Callable[[Values, Values, Target], Judgement] | None = None
    # One result holds every failure category, and the target picks its own.
    by_category: bool = False

    @property
    def own_inputs(self) -> tuple[Input, ...]:
        """Those that a saved calculation holds itself."""
        return tuple(one for one in self.inputs if not one.gathered)

    def check(self, given: Any, saved: bool = False) -> Values:
        """The inputs with their defaults filled in, or an InputError."""
        if not isinstance(given, dict):
            raise InputError({"input": "must be a JSON object"})
        inputs = self.own_inputs if saved else self.inputs
        values, problems = _checked(inputs, given, self.name)
        if not problems and self.cross_check:
            problems = self.cross_check(values)
        if problems:
            raise InputError(problems)
        return values

    def run(self, given: Any) -> Values:
        inputs = self.check(given)
        origin = {"method": self.name, "method_version": self.version, "input": inputs}
        return self.compute(inputs) | origin

    def describe_inputs(self, inputs: Values) -> list[tuple[str, str]]:
        given = (one for one in self.inputs if one.name in inputs)
        return [line for one in given for line in one.describe(inputs[one.name])]
