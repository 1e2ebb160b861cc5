from dataclasses import dataclass

from afrr.figures import figure, market_figures


@market_figures
@dataclass(frozen=True)
class PoolFigures:
    pool_decision_working_days: int = figure(
        5,
        "Time to decide on an Annex 4 update",
        unit="working days",
        article="II.3.14",
        least=1,
        most=60,
    )
    go_live_working_days: int = figure(
        5, "Latest go-live after approval", unit="working days", article="II.3.14", least=0, most=60
    )
    declaration_warning_days: int = figure(
        30,
        "Warning before a grid user declaration ends",
        unit="days",
        article="Annex 2.B",
        least=1,
        most=365,
    )
