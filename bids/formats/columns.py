"""The columns of a table of bids, with their headings in English, Dutch and French."""

from afrr.tables import Column

GROUP = Column(
    "group",
    *("bid group", "group name", "groep", "biedgroep", "biedingsgroep"),
    *("groupe", "groupe d'offres", "groupe d'offre"),
)
DIRECTION = Column("direction", "richting", "sens", required=True)
VOLUME = Column(
    "volume",
    *("quantity", "qty", "vol", "MW", "power", "hoeveelheid", "vermogen", "quantité", "puissance"),
    required=True,
    unit="MW",
)
PRICE = Column(
    "price", "energy price", "bid price", "€/MWh", "prijs", "biedprijs", "prix", unit="€/MWh"
)
CONTRACTED = Column(
    "contracted", "is contracted", "gecontracteerd", "contracté", "contractée", "contractuel"
)
POINTS = Column(
    "delivery_points",
    *("delivery point", "points", "EAN", "EANs", "leveringspunten", "leveringspunt"),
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
NOTE = Column("note", "opmerking", "notitie", "remarque")
