from typing import Any

from django.http import HttpResponse
from django.utils.http import urlencode

from afrr import clock
from afrr.actors import READERS, TRADERS
from afrr.market_time import YEARS, day_of
from afrr.queries import scope
from afrr.refusals import Unreadable
from afrr.views.base import Page
from settlement.queries import statements
from settlement.queries.statements import Account
from settlement.rules.month import Month


class MonthPage(Page):
    allow = {"GET": READERS}

    def this_month(self) -> Month:
        return Month.of(day_of(clock.now()))

    def kept(self, *names: str) -> str:
        """The query string that carries those parameters on to a link."""
        pairs = [(name, value) for name in names if (value := self.request.GET.get(name))]
        return f"?{urlencode(pairs)}" if pairs else ""

    def around(self, month: Month) -> dict[str, Any]:
        """What the month picker shows."""
        before, after = month - 1, month + 1
        return {
            "month": month,
            "month_before": before if before.year in YEARS else None,
            "month_after": after if after.year in YEARS else None,
            "keep_bsp": self.kept("bsp"),
        }


class AccountPage(MonthPage):
    def account(self, month: Month) -> Account:
        version = self.request.GET.get("version") or None
        if version and not statements.VERSION.fullmatch(version):
            raise Unreadable("A version is a number, or the word provisional.")
        bsp = scope.one_bsp(self.actor, self.request.GET.get("bsp"))
        return statements.account(bsp, month, clock.now(), version)

    def show(self, template: str, account: Account, **context: Any) -> HttpResponse:
        last = statements.versions(account.bsp, account.month).last()
        disputable = last is not None and last == account.issued
        return self.render(
            f"settlement/{template}.html",
            account=account,
            keep=self.kept("bsp", "version"),
            may_dispute=disputable and self.actor.has(TRADERS) and account.is_open(clock.now()),
            **self.around(account.month),
            **context,
        )
