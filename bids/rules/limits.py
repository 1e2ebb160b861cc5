"""The market parameters of energy bidding."""

from dataclasses import dataclass
from decimal import Decimal

from afrr.figures import figure, market_figures


@market_figures
@dataclass(frozen=True)
class Limits:
    bid_days_ahead: int = figure(
        31, "How far ahead a bid may start", unit="days", article="Decision", least=2, most=366
    )
    pg_bid_mw: int = figure(
        50, "Largest bid on pg points", unit="MW", article="Annex 9.A", least=1, most=10_000
    )
    pg_providing_group_mw: int = figure(
        50,
        "Largest sum of a providing group's pg bids",
        unit="MW",
        article="Annex 9.C",
        least=1,
        most=10_000,
    )
    price_limit: int = figure(
        15_000, "Energy price limit", unit="€/MWh", article="Annex 9.A", least=1, most=999_999
    )
    contracted_price_limit: int = figure(
        1000,
        "Price limit of a contracted bid",
        unit="€/MWh",
        article="Annex 9.A",
        least=1,
        most=999_999,
    )
    fat_minutes: Decimal = figure(
        Decimal(5),
        "Full activation time",
        unit="min",
        article="II.1",
        least=Decimal(1),
        most=Decimal(15),
    )
    low_voltage_least_mw: Decimal = figure(
        Decimal("0.1"),
        "Smallest low-voltage group in a bid",
        unit="MW",
        article="Annex 9.A",
        least=Decimal(0),
        most=Decimal(10),
    )
    reduction_minutes: int = figure(
        5,
        "Last moment to lower a firm bid, before its quarter-hour",
        unit="min",
        article="II.11.12",
        least=0,
        most=120,
    )
    outage_grace_hours: int = figure(
        4, "Time to mend a forced outage", unit="h", article="II.11.19", least=0, most=48
    )
    contracted_bids_due_hour: int = figure(
        15,
        "Hour of the day before at which contracted bids are due",
        unit="o'clock",
        article="II.11.5",
        least=4,
        most=23,
    )
    unavailable_notice_minutes: int = figure(
        10,
        "Notice of filtered bids, before their quarter-hour",
        unit="min",
        article="II.11.21",
        least=0,
        most=120,
    )
    justification_working_days: int = figure(
        15,
        "Time to justify a withheld bid",
        unit="working days",
        article="II.11.24",
        least=1,
        most=100,
    )
