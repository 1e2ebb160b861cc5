"""A month: one BSP's statement or, for Elia's staff, how every BSP stands."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django_htmx.http import HttpResponseClientRefresh

from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, READERS
from afrr.charts import Chart, Series
from afrr.models import Bsp
from afrr.refusals import Problem, Violation
from settlement.models import Statement
from settlement.operations.issuing import differs, issue_statement, obstacles
from settlement.operations.marks import settle_again
from settlement.queries import statements
from settlement.queries.days import progress
from settlement.queries.statements import Account
from settlement.reports.energy import day_rows
from settlement.reports.workbook import invoice_rows
from settlement.rules.explanations import CAP, EXPLANATIONS, ROUNDING
from settlement.rules.month import Month
from settlement.rules.statement import INCENTIVES, PAY, Amounts, Line
from settlement.views.base import AccountPage, MonthPage
from settlement.views.forms import IssueForm

_LISTED = 12


class LatestStatementPage(MonthPage):
    def get(self, request: HttpRequest) -> HttpResponse:
        return redirect(reverse("statement", args=[self.this_month()]) + self.kept("bsp"))


@dataclass(frozen=True)
class Standing:
    """Where one BSP's month stands on its way to being issued."""

    current: Account
    issued: Statement | None
    obstacles: list[Violation]

    @classmethod
    def of(cls, current: Account, now: datetime) -> "Standing":
        issued = statements.versions(current.bsp, current.month).last()
        return cls(current, issued, list(obstacles(current, now)))

    @property
    def amounts(self) -> Amounts:
        return statements.amounts_of(self.issued) if self.issued else self.current.amounts

    @property
    def outdated(self) -> bool:
        return self.issued is not None and differs(self.current, self.issued)


class StatementPage(AccountPage):
    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, month: Month) -> HttpResponse:
        if self.chosen_bsp() is None:
            return self._overview(month)
        return self._statement(month, IssueForm())

    def post(self, request: HttpRequest, month: Month) -> HttpResponse:
        form = IssueForm(request.POST)
        if not form.is_valid():
            return self._statement(month, form, status=400)
        bsp, reason = self.account(month).bsp, form.cleaned_data["reason"]
        try:
            issued = issue_statement(actor=self.actor, bsp=bsp, month=month, reason=reason)
        except Problem as problem:
            return self._statement(month, form, problem, problem.status)
        messages.success(request, f"Version {issued.version} is issued, and {bsp.name} is told.")
        return redirect(request.path + self.kept("bsp"))

    def _overview(self, month: Month) -> HttpResponse:
        now = clock.now()
        under_contract = Bsp.objects.filter(
            contracts__valid_from__lte=month.last, contracts__valid_until__gte=month.first
        )
        accounts = [statements.provisional(bsp, month, now) for bsp in under_contract.distinct()]
        return self.render(
            "settlement/overview.html",
            standings=[Standing.of(account, now) for account in accounts],
            progress=progress(month, now),
            may_manage=self.actor.has(CONTRACT_MANAGERS),
            **self.around(month),
        )

    def _statement(
        self, month: Month, form: IssueForm, problem: Problem | None = None, status: int = 200
    ) -> HttpResponse:
        now, account = clock.now(), self.account(month)
        current = statements.provisional(account.bsp, month, now) if account.issued else account
        lines = account.amounts.lines
        issued = statements.issued_statements().filter(bsp=account.bsp)
        return self.show(
            "statement",
            account,
            status=status,
            standing=Standing.of(current, now),
            progress=account.progress,
            lines=[
                (line, how, lines[line] if line in PAY else -lines[line])
                for line, how in EXPLANATIONS.items()
            ],
            cap=CAP,
            rounding=ROUNDING,
            chart=_by_day(account),
            invoice_lines=invoice_rows(account),
            issued=issued.order_by("-month", "-version")[:_LISTED],
            may_manage=self.actor.has(CONTRACT_MANAGERS),
            form=form,
            problem=problem,
        )


def _by_day(account: Account) -> Chart | None:
    if not (rows := {row.day: row for row in day_rows(account)}):
        return None

    def bars(lines: Sequence[Line]) -> list[tuple[str, Decimal | int]]:
        return [
            (str(day.day), sum(map(rows[day].part, lines)) if day in rows else 0)
            for day in account.month.days
        ]

    series = [Series("Pay", bars(PAY), "bar"), Series("Incentives", bars(INCENTIVES), "bar")]
    return Chart("Pay and incentives by day of the month", series, y_unit="€")


class ProgressPage(MonthPage):
    """The bar that a page polls while days wait, and the button that queues them again."""

    allow = {"GET": READERS, "POST": CONTRACT_MANAGERS}

    def get(self, request: HttpRequest, month: Month) -> HttpResponse:
        bsp = self.chosen_bsp()
        state = progress(month, clock.now(), bsp.pk if bsp else None)
        if not state.waiting:
            return HttpResponseClientRefresh()
        return self.render("settlement/progress.html", progress=state, **self.around(month))

    def post(self, request: HttpRequest, month: Month) -> HttpResponse:
        settle_again(actor=self.actor, month=month, bsp=self.chosen_bsp())
        return redirect(reverse("statement", args=[month]) + self.kept("bsp"))
