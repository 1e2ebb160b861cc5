"""The market parameters of activation and of the contract's tests."""

from dataclasses import dataclass
from decimal import Decimal

from afrr.figures import figure, market_figures


@market_figures
@dataclass(frozen=True)
class ActivationFigures:
    baseline_test_percent: Decimal = figure(
        Decimal(95),
        "Quality that passes a baseline test",
        unit="%",
        article="Annex 5.B",
        least=Decimal(0),
        most=Decimal(100),
    )
    baseline_coverage_percent: Decimal = figure(
        Decimal(99),
        "Share of a baseline test's steps that must have data",
        unit="%",
        article="Decision",
        least=Decimal(1),
        most=Decimal(100),
    )
    test_working_days: int = figure(
        10,
        "Time from a request to its test",
        unit="working days",
        article="Annexes 5.A, 6.A",
        least=1,
        most=60,
    )
    late_telemetry_hours: int = figure(
        24,
        "Wait for late telemetry before a test with gaps is judged",
        unit="h",
        article="Decision",
        least=0,
        most=240,
    )
    prequalification_window_hours: int = figure(
        4, "Window of a prequalification test", unit="h", article="Annex 6.A", least=2, most=24
    )
    prequalification_most_mw: int = figure(
        100,
        "Largest prequalification test on pg points",
        unit="MW",
        article="Annex 6.B",
        least=1,
        most=2000,
    )
    prequalification_deviation_percent: Decimal = figure(
        Decimal("7.5"),
        "Permitted deviation in the follow-up phase",
        unit="%",
        article="Annex 6.C",
        least=Decimal(0),
        most=Decimal(100),
    )
    prequalification_deviations: int = figure(
        30,
        "Larger deviations that a prequalification may have",
        unit="steps",
        article="Annex 6.C",
        least=0,
        most=450,
    )
    prequalification_years: int = figure(
        5, "Life of a prequalification", unit="years", article="II.8.10", least=1, most=20
    )
    prequalification_warning_days: int = figure(
        90,
        "Warning before a prequalification ends",
        unit="days",
        article="Decision",
        least=1,
        most=365,
    )
    availability_short_steps: int = figure(
        15,
        "Short steps that an availability test may have",
        unit="steps",
        article="Annex 12.D",
        least=2,
        most=224,
    )
    availability_tests_a_year: int = figure(
        12,
        "Availability tests in 12 months",
        unit="tests",
        article="Annex 12.C",
        least=0,
        most=365,
    )
    availability_tests_after_passes: int = figure(
        6,
        "Availability tests in 12 months after two passes in a row",
        unit="tests",
        article="Annex 12.C",
        least=0,
        most=365,
    )
    zero_justification_working_days: int = figure(
        15,
        "Time to justify setting a BSP to 0",
        unit="working days",
        article="II.12.4",
        least=1,
        most=60,
    )


@market_figures
@dataclass(frozen=True)
class ToleranceFigures:
    permitted_deviation_percent: int = figure(
        15, "Permitted deviation", unit="%", article="Annex 13.B", least=0, most=100
    )
