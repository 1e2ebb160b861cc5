"""The auction's market parameters. Those of a delivery day hold for its auction."""

from dataclasses import dataclass
from decimal import Decimal

from afrr.direction import Direction
from afrr.figures import figure, market_figures


def _hour(default: int, label: str, article: str, least: int, most: int) -> int:
    return figure(default, label, unit="o'clock", article=article, least=least, most=most)


def _working_days(label: str, article: str) -> int:
    return figure(5, label, unit="working days", article=article, least=0, most=30)


@market_figures
@dataclass(frozen=True)
class AuctionFigures:
    auction_opens_days: int = figure(
        14, "The auction opens before its day", unit="days", article="Annex 7.B", least=2, most=60
    )
    auction_volumes_hour: int = _hour(7, "Volumes are due, the day before", "Annex 7.B", 4, 12)
    auction_closes_hour: int = _hour(9, "The auction closes, the day before", "Annex 7.B", 4, 12)
    second_auction_closes_hour: int = _hour(16, "The second auction closes", "Annex 7.E", 14, 22)
    auction_award_minutes: int = figure(
        30, "The award is due after closure", unit="min", article="Annex 7.B", least=5, most=60
    )
    auction_contract_days: int = _working_days("Age of a contract in an auction", "Annex 7.A")
    auction_raised_max_days: int = _working_days("A raised aFRR max counts after", "Annex 6.A")
    capacity_step_mw: int = figure(
        5, "Largest step between all-CCTU bids", unit="MW", article="Annex 7.C", least=1, most=100
    )
    capacity_price_limit: int = figure(
        15_000, "Highest capacity price", unit="€/MW/h", article="Decision", least=1, most=99_999
    )
    rc_factor_up: Decimal = figure(
        Decimal(120),
        "RC factor, up",
        unit="%",
        article="II.9.9",
        least=Decimal(1),
        most=Decimal(120),
    )
    rc_factor_down: Decimal = figure(
        Decimal(120),
        "RC factor, down",
        unit="%",
        article="II.9.9",
        least=Decimal(1),
        most=Decimal(120),
    )
    # Under 100% not even the first optimum would meet the cap, and step 5 would never end.
    tdc_factor: Decimal = figure(
        Decimal(120),
        "TDC factor",
        unit="%",
        article="II.9.9",
        least=Decimal(100),
        most=Decimal(1000),
    )

    def rc_factor(self, direction: Direction) -> Decimal:
        return self.rc_factor_up if direction is Direction.UP else self.rc_factor_down
