"""How much of a table is read. docs/files.md states the same figures."""

from afrr.refusals import TooLarge

MAX_ROWS = 200_000
HEADER_ROWS = 50
"""How many filled rows from the top are searched for the headings."""
MAX_COLUMNS = 16_384
MAX_CELLS = 5_000_000
MAX_UNPACKED_BYTES = 200 * 1024 * 1024
MAX_PARTS = 2_000
MAX_SHEETS = 100
MAX_ERRORS = 20_000
"""Past this many, reading stops and no part of the file is taken."""
WORKBOOK_MEMORY_BYTES = 512 * 1024 * 1024
WORKBOOK_CPU_SECONDS = 30


def too_many_rows() -> TooLarge:
    return TooLarge(f"The file has more than {MAX_ROWS:,} rows. Send it in parts.")


def too_many_cells() -> TooLarge:
    return TooLarge(
        f"The file spans more than {MAX_CELLS:,} cells or {MAX_COLUMNS:,} columns. Delete what "
        "lies far below or beside the table, or send it in parts."
    )
