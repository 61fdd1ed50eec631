"""Integrity levels: how each scheme arrives at one, and how levels compare and decompose."""

import math
from fractions import Fraction

ASILS = ("QM", "A", "B", "C", "D")
SILS = ("QM", "SIL1", "SIL2", "SIL3", "SIL4")

DECOMPOSITIONS = {
    "D": (("C", "A"), ("B", "B"), ("D", "QM")),
    "C": (("B", "A"), ("C", "QM")),
    "B": (("A", "A"), ("B", "QM")),
    "A": (("A", "QM"),),
}

# The highest index of each band, its level and its ALARP class.
_ASAM_BANDS = (
    (21, "QM", "IV"),
    (35, "A", "III"),
    (72, "B", "III"),
    (122, "C", "II"),
    (281, "D", "I"),
)
# From the mildest row and W1 upwards. "-" is no requirement, "a" no special one, and "b" means
# that one system is not enough.
_GRAPH_STEPS = ("-", "-", "a", "SIL1", "SIL2", "SIL3", "SIL4", "b")


def asil(severity: int, exposure: int, controllability: int) -> str:
    """Any zero gives QM; otherwise a sum of 7 to 10 gives A to D.

    >>> asil(2, 4, 1)
    'A'
    """
    if 0 in (severity, exposure, controllability):
        return "QM"
    return ASILS[max(0, severity + exposure + controllability - 6)]


def asam_index(people: str, injury: str, likelihood: str, exposure: str, avoidance: str) -> int:
    """Sa · Sv · W · E / V, computed exactly and rounded half up.

    >>> asam_index("5", "9", "1.7", "1.3", "1.7")
    59
    """
    index = math.prod(map(Fraction, (people, injury, likelihood, exposure))) / Fraction(avoidance)
    return math.floor(index + Fraction(1, 2))


def asam_band(index: int) -> tuple[str, str]:
    """The level and the ALARP class."""
    return next((level, alarp) for highest, level, alarp in _ASAM_BANDS if index <= highest)


def risk_graph(consequence: int, exposure: int, avoidance: int, demand: int) -> str:
    """C1-4, F1-2, P1-2 and W1-3 give "-", "a", "SIL1" to "SIL4", or "b".

    >>> risk_graph(3, 2, 1, 2)
    'SIL2'
    """
    row = 0 if consequence == 1 else consequence + exposure + avoidance - 3
    return _GRAPH_STEPS[row + demand - 1]


def reaches(level: str, asked: str) -> bool:
    """An ASIL never stands in for a SIL, nor the other way round."""
    ladder = SILS if asked.startswith("SIL") else ASILS
    return asked == "QM" or (level in ladder and ladder.index(level) >= ladder.index(asked))


def may_decompose(level: str, parts: list[str]) -> bool:
    """Parts built to more than a pair asks are allowed too."""
    return len(parts) == 2 and any(
        all(
            part in ASILS and reaches(part, asked) for part, asked in zip(parts, order, strict=True)
        )
        for pair in DECOMPOSITIONS.get(level, ())
        for order in (pair, pair[::-1])
    )
