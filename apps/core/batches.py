from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, TypeVar

from django.db.models import QuerySet

T = TypeVar("T")

# Well below the number of parameters that SQLite takes in one statement.
BATCH = 5000


def batches(items: Iterable[T], size: int = BATCH) -> Iterator[list[T]]:
    rest = iter(items)
    while batch := list(islice(rest, size)):
        yield batch


def where_in(rows: QuerySet[Any, T], path: str, values: Iterable[Any]) -> Iterator[T]:
    """`rows.filter(path__in=values)` for any number of values."""
    for batch in batches(values):
        yield from rows.filter(**{f"{path}__in": batch})
