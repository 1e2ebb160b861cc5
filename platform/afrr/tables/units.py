"""Units in a heading or a cell. Another unit than the expected one is refused, never converted."""

from afrr.tables.cells import fold

_SPELLINGS = {
    "MW": "mw megawatt",
    "kW": "kw kilowatt",
    "GW": "gw",
    "W": "w watt",
    "MWh": "mwh",
    "kWh": "kwh",
    "€": "eur euro euros",
    "€/MWh": "eurmwh euromwh eurosmwh eurpermwh europermwh eurparmwh",
    "€/MW/h": "eurmwperh eurmwhour eurmwu",
    "€/MW": "eurmw euromw eurpermw",
    "€/kWh": "eurkwh eurokwh eurperkwh",
    "cents": "ct cent cents eurct eurocent ctkwh centkwh ckwh ceurkwh eurctkwh ctmwh centsmwh",
    "thousands of €": "keur keurmwh",
    "$": "usd usdmwh",
    "£": "gbp gbpmwh",
    "CHF": "chf chfmwh",
    "minutes": "min mins minute minutes minuten",
    "seconds": "s sec second seconds seconden secondes",
    "%": "percent",
}
UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_SIGNS = str.maketrans({"€": " eur ", "$": " usd ", "£": " gbp ", "%": " percent "})


def spell_signs(text: str) -> str:
    return text.translate(_SIGNS)


def unit_of(text: str) -> str | None:
    return UNITS.get(fold(spell_signs(text)))


def fits(found: str, expected: str) -> bool:
    if expected == "€/MW/h":
        # Without its strokes, €/MW/h is spelled like €/MWh.
        return found in (expected, "€", "€/MW", "€/MWh")
    return found == expected or (found == "€" and expected.startswith("€"))
