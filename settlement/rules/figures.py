from dataclasses import dataclass
from decimal import Decimal

from afrr.figures import figure, market_figures


@market_figures
@dataclass(frozen=True)
class SettlementFigures:
    discrepancy_factor: Decimal = figure(
        Decimal("1.3"),
        "Discrepancy incentive factor",
        article="Annex 15.C",
        unit="",
        least=Decimal(0),
        most=Decimal(10),
    )
    missing_mw_factor: Decimal = figure(
        Decimal("0.75"),
        "Missing MW incentive factor",
        article="Annex 15.B",
        unit="",
        least=Decimal(0),
        most=Decimal(10),
    )
    repeated_missing_mw_factor: Decimal = figure(
        Decimal("1.5"),
        "Missing MW incentive factor after a failed test",
        article="Annex 15.B",
        unit="",
        least=Decimal(0),
        most=Decimal(10),
    )
    incentive_window_days: int = figure(
        30, "Days that an incentive looks back", unit="days", article="Annex 15", least=1, most=90
    )
    dispute_days: int = figure(
        25, "Time to dispute a statement", unit="days", article="II.18.2", least=1, most=365
    )
    baseline_control_percent: Decimal = figure(
        Decimal(95),
        "Quality that passes the monthly baseline control",
        unit="%",
        article="Annex 5.C",
        least=Decimal(0),
        most=Decimal(100),
    )
    failed_baseline_months: int = figure(
        3,
        "Failed baseline months that suspend from auctions",
        unit="months",
        article="II.17.1",
        least=1,
        most=12,
    )
    consequence_working_days: int = figure(
        5,
        "Notice before a suspension or a lower aFRR max",
        unit="working days",
        article="II.17.1, II.17.5",
        least=1,
        most=20,
    )
