"""Write answers into somebody else's xlsx or xlsm workbook and keep its layout."""

from .model import ColumnEdits, SheetEdits
from .writing import write_cells

__all__ = ["ColumnEdits", "SheetEdits", "write_cells"]
