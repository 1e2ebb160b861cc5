"""Everything that was sent on a day, whether it was taken or refused."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse

from afrr.actors import READERS
from afrr.market_time import day_period
from afrr.queries.scope import visible
from bids.models import Submission
from bids.views.base import BidsPage


class ReceiptsPage(BidsPage):
    allow = {"GET": READERS}

    def get(self, request: HttpRequest) -> HttpResponse:
        day = self.chosen_day()
        start, end = day_period(day)
        signed = Submission.objects.exclude(signature="").select_related("bsp")
        received = signed.filter(received_at__gte=start, received_at__lt=end)
        found = visible(received, self.actor, request.GET.get("bsp"))
        page = Paginator(found.order_by("-id"), 50).get_page(request.GET.get("page"))
        return self.render("bids/receipts.html", day=day, page=page, of_all=self.actor.is_elia)
