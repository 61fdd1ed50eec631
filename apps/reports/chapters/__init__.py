"""Snapshots made of chapters, which both the PDF and the workbook are written from."""
