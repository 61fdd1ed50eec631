"""What a table can add to importing and exporting."""

from dataclasses import dataclass, field

from apps.core.models import Project
from apps.exchange.planning import Planner
from apps.exchange.reading import Reading
from apps.records.queries import Selection
from apps.records.tables import Table


@dataclass(frozen=True)
class Exported:
    data: bytes
    suffix: str
    notes: list[str] = field(default_factory=list)


class ExchangingTable(Table):
    planner: type[Planner] = Planner
    # The endings of files, other than tables, that it reads and writes.
    more_formats: tuple[str, ...] = ()

    def read_other(self, project: Project, data: bytes, name: str, whole: bool) -> Reading | None:
        """None for a file that is in none of `more_formats`."""
        return None

    def export_other(self, selection: Selection, format: str) -> Exported:
        raise NotImplementedError


def more_formats(table: Table) -> tuple[str, ...]:
    return table.more_formats if isinstance(table, ExchangingTable) else ()
