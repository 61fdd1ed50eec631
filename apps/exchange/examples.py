"""A workbook to start from: a table's headers, and a row or two where the table has an example."""

from apps.core.models import Project
from apps.records.tables import Table
from ramscase.formats.tables import write_xlsx


def example_workbook(table: Table, project: Project) -> bytes:
    shown = {key for row in table.example for key in row}
    columns = [
        c for c in table.columns(project) if c.field.writable and (c.width or c.key in shown)
    ]
    columns = [c for c in columns if c.key not in table.only_in_exports]
    rows = [[row.get(column.key) for column in columns] for row in table.example]
    widths = [round((column.width or 8) * 2.2) for column in columns]
    return write_xlsx(table.title, [str(column.label) for column in columns], rows, widths=widths)
