"""The four sheets. A column's first heading is the contract's; the others are read as well."""

from dataclasses import dataclass

from afrr.tables import Column
from pools.rules.points import Kind

_WAYS = {"up": ("up", "opwaarts", "op", "hausse"), "down": ("down", "neerwaarts", "af", "baisse")}


def _volume(name: str, heading: str, *stems: str) -> Column:
    others = (f"{stem} {way}" for stem in stems for way in _WAYS[name.rpartition("_")[2]])
    return Column(name, heading, *others, unit="MW")


def _of_point(noun: str, dutch: str, french: str) -> list[str]:
    return [
        f"Delivery Point {noun}",
        *(f"{dutch} {of} leveringspunt" for of in ("", "van het")),
        *(f"{french} {of} point de {x}" for of in ("", "du") for x in ("livraison", "fourniture")),
        dutch,
        french,
    ]


BSP_NAME = Column("bsp_name", "BSP name", "Naam BSP", "Naam van de BSP", "Nom BSP", "Nom du BSP")
CONTRACT = Column(
    "contract_reference",
    "Contract reference",
    "Contractreferentie",
    "Referentie contract",
    "Référence du contrat",
    "Référence contrat",
)
REQUESTED = Column("requested_on", "Request for update (dd/mm/yyyy)")
GO_LIVE = Column(
    "go_live",
    "Go Live of the update (dd/mm/yyyy)",
    *(f"{words} {of}" for words in ("Go Live", "Inwerkingtreding") for of in ("", "van de update")),
    *(
        f"{words} {of}"
        for words in ("Go Live", "Entrée en vigueur")
        for of in ("", "de la mise à jour")
    ),
    "Ingangsdatum",
)
AFRR_MAX_UP = _volume("afrr_max_up", "aFRR_max,up [MW]", "aFRR max")
AFRR_MAX_DOWN = _volume("afrr_max_down", "aFRR_max,down [MW]", "aFRR max")
ATTRIBUTES = (BSP_NAME, CONTRACT, REQUESTED, GO_LIVE, AFRR_MAX_UP, AFRR_MAX_DOWN)
ATTRIBUTES_TITLE = "4.A BSP Pool attributes"

NAME = Column("name", *_of_point("name", "Naam", "Nom"), required=True)
EAN = Column("ean", *_of_point("EAN", "EAN", "EAN"), "EAN-code", "Code EAN", required=True)
ACCESS_POINT = Column(
    "access_point",
    "Access Point EAN (if different)",
    "EAN toegangspunt",
    "EAN van het toegangspunt",
    "Toegangspunt",
    "EAN point d'accès",
    "EAN du point d'accès",
    "Point d'accès",
)
GRID_USER = Column(
    "grid_user",
    "Grid User name",
    "Netgebruiker",
    "Naam netgebruiker",
    "Naam van de netgebruiker",
    "Utilisateur du réseau",
    "Nom de l'utilisateur du réseau",
)
DECLARATION = Column(
    "declaration_until",
    "GUD Valid until (dd/mm/yyyy)",
    *(f"{what} geldig tot" for what in ("GUD", "Verklaring", "Verklaring netgebruiker", "")),
    *(f"{what} {w} jusqu'au" for what in ("GUD", "Déclaration", "") for w in ("valable", "valide")),
)
VOLUMES = (
    _volume("max_up", "DP_aFRR_max,up (MW)", "DP aFRR max", "max"),
    _volume("max_down", "DP_aFRR_max,down (MW)", "DP aFRR max", "max"),
    _volume("cb_up", "DP_aFRR_cb,up (MW)", "DP aFRR cb", "cb"),
    _volume("cb_down", "DP_aFRR_cb,down (MW)", "DP aFRR cb", "cb"),
)
LAST_TEST = Column(
    "last_prequalification",
    "Last prequalification test (dd/mm/yyyy)",
    "Laatste prekwalificatietest",
    "Dernier test de préqualification",
)
BASELINE = Column(
    "realtime_baseline",
    "Use of real-time baseline (Yes/No)",
    "Gebruik van real-time baseline",
    "Gebruik van de real-time baseline",
    "Gebruik real-time baseline",
    "Utilisation de la baseline en temps réel",
    "Baseline en temps réel",
)


def _of_group(noun: str, dutch: str, french: str) -> list[str]:
    return [
        f"aFRR Low-Voltage Delivery Point Group {noun}",
        f"Group {noun}",
        *(
            f"{dutch} {of} {group}"
            for of in ("", "van de")
            for group in (
                "groep",
                "laagspanningsgroep",
                "aFRR Groep van Laagspannings-Leveringspunten",
            )
        ),
        *(f"{french} {of} groupe {low}" for of in ("", "du") for low in ("", "basse tension")),
        dutch,
        french,
    ]


GROUP_NAME = Column("name", *_of_group("name", "Naam", "Nom"), required=True)
GROUP_EAN = Column("ean", *_of_group("EAN", "EAN", "EAN"), required=True)


@dataclass(frozen=True)
class PointSheet:
    title: str
    kind: Kind
    columns: tuple[Column, ...]


POINT_SHEETS = {
    "4.B": PointSheet(
        "4.B List of delivery points DP_SU",
        Kind.SU,
        (NAME, EAN, ACCESS_POINT, *VOLUMES, LAST_TEST, BASELINE),
    ),
    "4.C": PointSheet(
        "4.C List of delivery points DP_PG",
        Kind.PG,
        (NAME, EAN, ACCESS_POINT, GRID_USER, DECLARATION, *VOLUMES, LAST_TEST, BASELINE),
    ),
    "4.D": PointSheet(
        "4.D List of aFRR LV delivery point providing group", Kind.LV_GROUP, (GROUP_NAME, GROUP_EAN)
    ),
}


def heading_of(column: Column) -> str:
    return column.synonyms[0]
