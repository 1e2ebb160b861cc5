"""The columns of a table of bids, with their headings in English, Dutch and French."""

from afrr.tables import Column

GROUP = Column(
    "group",
    *("bid group", "group name", "bid group name"),
    *("groep", "biedgroep", "biedingsgroep"),
    *("groupe", "groupe d'offres", "groupe d'offre"),
)
DIRECTION = Column("direction", "richting", "sens", required=True)
VOLUME = Column(
    "volume",
    *("quantity", "qty", "vol", "MW", "power", "hoeveelheid", "vermogen", "quantité", "puissance"),
    *("volumes", "bid volume", "offered volume", "aangeboden volume", "volume offert"),
    required=True,
    unit="MW",
)
PRICE = Column(
    "price",
    "prices",
    "energy price",
    "bid price",
    "€/MWh",
    "prijs",
    "biedprijs",
    "prix",
    unit="€/MWh",
)
CONTRACTED = Column(
    "contracted",
    *("is contracted", "contracted bid", "gecontracteerd", "onder contract"),
    *("contracté", "contractée", "contractuel", "contractualisé", "contractualisée"),
    "sous contrat",
)
POINTS = Column(
    "delivery_points",
    *("delivery point", "points", "EAN", "EANs", "leveringspunten", "leveringspunt"),
    *("EAN code", "EAN codes", "code EAN", "codes EAN", "delivery point EAN"),
    *("points de livraison", "point de livraison"),
)
FAT_ACTIVATION = Column(
    "fat_activation", "activation FAT", "FAT", "FAT activatie", "FAT d'activation", unit="minutes"
)
FAT_DEACTIVATION = Column(
    "fat_deactivation",
    *("deactivation FAT", "FAT deactivatie", "FAT désactivation", "FAT de désactivation"),
    unit="minutes",
)
REASON = Column("reason", "reden", "raison", "motif")
NOTE = Column(
    "note", "notes", "opmerking", "opmerkingen", "notitie", "notities", "remarque", "remarques"
)
UNITS = (
    Column("currency", "munt", "valuta", "devise", "monnaie"),
    Column("unit", "units", "eenheid", "unité", "unités"),
    Column("resolution", "resolution code", "resolutie"),
)
