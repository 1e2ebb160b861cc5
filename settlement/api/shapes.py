"""How a statement goes out."""

from typing import Any

from rest_framework import serializers

from afrr.api.fields import DayField, InstantField, Shape
from settlement.api.tables import shape_of
from settlement.models import Statement
from settlement.queries.statements import VERSION, Account
from settlement.reports.rows import volume
from settlement.reports.workbook import InvoiceRow, invoice_rows
from settlement.rules.explanations import EXPLANATIONS
from settlement.rules.gaps import Lack
from settlement.rules.month import Month
from settlement.rules.rounding import detail
from settlement.rules.statement import INCENTIVES, Amounts, Line

LINES = [line.value for line in Line]


class Money(serializers.DecimalField):
    def __init__(self, **options: Any) -> None:
        super().__init__(max_digits=None, decimal_places=2, **options)


class StatementQuery(Shape):
    bsp = serializers.CharField(required=False, help_text="For Elia's staff: the BSP's code.")
    version = serializers.RegexField(
        VERSION,
        required=False,
        help_text="A version's number, or `provisional`. By default the last one issued, if any.",
    )


class IncentivesShape(Shape):
    made_available = Money()
    missing_mw = Money()
    discrepancy = Money()


class StatementLineShape(Shape):
    line = serializers.ChoiceField(LINES)
    title = serializers.CharField()
    amount = Money()
    article = serializers.CharField()
    formula = serializers.CharField()


class MissingShape(Shape):
    what = serializers.ChoiceField([each.value for each in Lack])
    start = InstantField()
    end = InstantField()
    blocks_issue = serializers.BooleanField()
    message = serializers.CharField()


class SettlementProgressShape(Shape):
    """In days of one BSP. Those that failed are tried again, and count as waiting too."""

    settled = serializers.IntegerField()
    waiting = serializers.IntegerField()
    failed = serializers.IntegerField()


class ActivationControlShape(Shape):
    factor = serializers.FloatField()
    discrepancy_mwh = serializers.FloatField()
    requested_mwh = serializers.FloatField()
    remuneration = serializers.CharField()


class BaselineControlShape(Shape):
    quality_percent = serializers.FloatField(allow_null=True)
    conforms = serializers.BooleanField(allow_null=True)


class StatementCreditShape(Shape):
    line = serializers.ChoiceField(LINES)
    amount = Money()
    reason = serializers.CharField()


class ConsequenceShape(Shape):
    kind = serializers.CharField()
    effective_on = DayField()
    message = serializers.CharField()


class StatementTotalsShape(Shape):
    bsp = serializers.CharField()
    month = serializers.CharField()
    status = serializers.CharField(help_text="provisional or issued")
    version = serializers.IntegerField(allow_null=True)
    issued_at = InstantField(allow_null=True)
    disputes_close_at = InstantField(allow_null=True)
    reason = serializers.CharField(allow_blank=True, help_text="Why a version was corrected.")
    capacity_pay = Money()
    energy_pay = Money(help_text="Redispatching pay included.")
    redispatching_pay = Money()
    incentives = IncentivesShape(help_text="Before the cap. The BSP pays them.")
    incentives_capped = Money(help_text="Their sum after the cap.")
    total = Money(help_text="Positive where Elia pays.")


class StatementShape(StatementTotalsShape):
    provisional = serializers.BooleanField()
    until = InstantField(help_text="How much of the month is counted.")
    progress = SettlementProgressShape(allow_null=True)
    missing = MissingShape(many=True)
    lines = StatementLineShape(many=True)
    activation_control = ActivationControlShape()
    baseline_control = BaselineControlShape()
    credits = StatementCreditShape(many=True)
    invoice_lines = shape_of(InvoiceRow)(many=True)
    consequences = ConsequenceShape(many=True)


def totals(bsp: str, month: Month, amounts: Amounts, issued: Statement | None) -> dict[str, Any]:
    lines = amounts.lines
    return {
        "bsp": bsp,
        "month": str(month),
        "status": "issued" if issued else "provisional",
        "version": issued and issued.version,
        "issued_at": issued and issued.issued_at,
        "disputes_close_at": issued and issued.disputes_close_at,
        "reason": issued.reason if issued else "",
        "capacity_pay": amounts.capacity_pay,
        "energy_pay": amounts.energy_pay,
        "redispatching_pay": lines[Line.REDISPATCHING],
        "incentives": {line.name.lower(): lines[line] for line in INCENTIVES},
        "incentives_capped": amounts.incentives_capped,
        "total": amounts.total,
    }


def present(account: Account) -> dict[str, Any]:
    reckoning, issued = account.reckoning, account.issued
    control = reckoning.discrepancy
    values = {
        **totals(account.bsp.code, account.month, account.amounts, issued),
        "provisional": issued is None,
        "until": account.until,
        "progress": account.progress,
        "missing": account.gaps,
        "lines": [
            {"line": line, "amount": account.amounts.lines[line], **vars(how)}
            for line, how in EXPLANATIONS.items()
        ],
        "activation_control": {
            "factor": control.factor,
            "discrepancy_mwh": volume(control.discrepancy),
            "requested_mwh": volume(control.requested),
            "remuneration": detail(control.remuneration),
        },
        "baseline_control": {
            "quality_percent": reckoning.baseline_percent,
            "conforms": reckoning.baseline_conforms,
        },
        "credits": reckoning.credits,
        "invoice_lines": invoice_rows(account),
        "consequences": account.consequences(),
    }
    return StatementShape(values).data
