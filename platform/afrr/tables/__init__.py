"""The one reader and writer of tables: CSV, TSV, xlsx, xls and ods."""

from afrr.tables.books import read_book
from afrr.tables.cells import BadCell, Cell
from afrr.tables.finding import find_table, read_table, table_in
from afrr.tables.headings import Column, heading_key
from afrr.tables.periods import read_periods, read_starts
from afrr.tables.sheets import Book, Row, Sheet
from afrr.tables.table import Table
from afrr.tables.time_columns import TIME_COLUMNS
from afrr.tables.writing import CSV, XLSX, Value, attachment, csv_bytes, download, xlsx_bytes

__all__ = [
    "CSV",
    "TIME_COLUMNS",
    "XLSX",
    "BadCell",
    "Book",
    "Cell",
    "Column",
    "Row",
    "Sheet",
    "Table",
    "Value",
    "attachment",
    "csv_bytes",
    "download",
    "find_table",
    "heading_key",
    "read_book",
    "read_periods",
    "read_starts",
    "read_table",
    "table_in",
    "xlsx_bytes",
]
