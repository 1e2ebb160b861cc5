"""Columns that name a row's currency, unit or resolution. Passing over them would misread it."""

from afrr.tables import BadCell, Cell, Table
from afrr.tables.cells import fold, is_not_applicable, read_text
from afrr.tables.units import unit_of

_QUARTER_HOUR = {"pt15m", "15", "15m", "15min", "15minutes", "15minuten", "0015", "001500", "01500"}


def refuse_other_units(table: Table) -> None:
    table.read("currency", _check_currency)
    table.read("unit", _check_unit)
    table.read("resolution", _check_resolution)


def _check_currency(cell: Cell) -> None:
    if unit_of(read_text(cell)) not in ("€", "€/MWh") and not is_not_applicable(cell):
        raise BadCell("is not EUR. Give the price in €/MWh.")


def _check_unit(cell: Cell) -> None:
    """The column may as well name a power plant, so any other word is let be."""
    if unit_of(read_text(cell)) in ("kW", "GW", "kWh", "MWh", "€/kWh", "cents"):
        raise BadCell("is not converted. Give the volume in MW and the price in €/MWh.")


def _check_resolution(cell: Cell) -> None:
    if fold(read_text(cell)) not in _QUARTER_HOUR and not is_not_applicable(cell):
        raise BadCell("is not PT15M. Give each quarter-hour a row, or the row an end.")
