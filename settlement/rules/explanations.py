"""How each line of a statement is worked out, in the words of the pages and the workbook."""

from dataclasses import dataclass

from settlement.rules.statement import Line

ROUNDING = (
    "Nothing is rounded until a month's six lines, each once, to the cent, halves away from zero. "
    "The cap and the total follow from those lines. Parts of a line are shown to six decimals."
)


@dataclass(frozen=True)
class Explanation:
    title: str
    article: str
    formula: str
    terms: tuple[str, ...] = ()


_PRICE = (
    "The applicable price is the higher of the marginal price and the bid price for up, and the "
    "lower of them for down. Where the marginal price is invalid, it is the bid price."
)
_CP_WA = (
    "CP_WA is the average price of the capacity awarded to the BSP in that direction on the day "
    "and in the window before it, weighted by MW."
)

EXPLANATIONS = {
    Line.CAPACITY: Explanation(
        "Capacity pay",
        "II.16.3 to II.16.5",
        "Σ awarded MW × price × hours of the CCTU",
        ("A transfer of the obligation leaves this pay with the BSP that won it.",),
    ),
    Line.REQUESTED: Explanation(
        "Energy pay",
        "II.16.6 to II.16.9",
        "Σ over bids and time steps of aFRR Requested × applicable price ÷ 900",
        (
            _PRICE,
            "In a fallback the local marginal price replaces the cross-border one (Annex 14).",
            "Down is negative. Elia pays a positive amount, and the BSP a negative one.",
        ),
    ),
    Line.REDISPATCHING: Explanation(
        "Redispatching pay",
        "II.19.9",
        "Σ over bids and time steps of aFRR Requested RD × applicable price ÷ 900",
        (_PRICE,),
    ),
    Line.MADE_AVAILABLE: Explanation(
        "Incentive: not made available",
        "II.17.2, Annex 15.A",
        "Σ over CCTUs of non-compliant CCTUs × (Σ MW short ÷ 4) × CP_WA",
        (
            "MW short is the obligation, less Made Available, less what the grace of a forced "
            "outage excuses (II.17.7).",
            "Non-compliant CCTUs are counted in that direction, on the day and in the window "
            "before it.",
            f"{_CP_WA} With no such award, it is the average price of that CCTU's auction.",
        ),
    ),
    Line.MISSING_MW: Explanation(
        "Incentive: Missing MW",
        "II.17.4, Annex 15.B",
        "Σ over failed tests of α × Missing MW × CP_WA × awarded CCTUs × 4 hours",
        (
            "α is higher where the test before, in that direction, failed too.",
            f"{_CP_WA} Awarded CCTUs are counted over the same days.",
        ),
    ),
    Line.DISCREPANCY: Explanation(
        "Incentive: energy discrepancy",
        "II.17.6, Annexes 13 and 15.C",
        "factor × (discrepancy ÷ energy requested) × (capacity pay + |energy pay|)",
        (
            "A step's discrepancy is |Requested two steps earlier − Supplied|, less the permitted "
            "share of the selected volume: at least 0, and at most that volume.",
            "Steps with erroneous data, after a jump, after Elia set the BSP to 0, or run on a "
            "stale list count neither as discrepancy nor as energy requested.",
        ),
    ),
}

CAP = Explanation(
    "Cap on incentives", "II.17.8", "The incentives together are at most the month's pay."
)
BASELINE = Explanation(
    "Baseline control",
    "II.13, Annex 5.C",
    "mean over the days of 1 − RMSE(baseline − measured) ÷ max(mean |baseline|, 1 MW)",
    ("It judges the offered points in the steps in which they take no part in the delivery.",),
)
