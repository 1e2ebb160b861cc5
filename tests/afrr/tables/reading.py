from afrr.tables import TIME_COLUMNS, Column, read_table
from afrr.uploads import Upload

COLUMNS = [
    *TIME_COLUMNS,
    Column("name", "naam", "nom", required=True),
    Column("volume", unit="MW"),
    Column("price", "prijs", "prix", unit="€/MWh"),
    Column("contracted"),
    Column("direction"),
    Column("ean"),
]


def table_of(content):
    return read_table(Upload(content.encode() if isinstance(content, str) else content), COLUMNS)


def column_of(heading, *cells):
    """A table of one column beside `name`, as a Belgian spreadsheet saves it."""
    return table_of(f"name;{heading}\n" + "".join(f"a;{cell}\n" for cell in cells))


def messages(table):
    return " | ".join(error.message for error in table.errors)
