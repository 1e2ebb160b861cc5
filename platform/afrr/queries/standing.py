from datetime import datetime

from django.db.models import QuerySet

from afrr.models import Bsp, Contract, Suspension
from afrr.rules.standing import ContractTerm, Standing, Suspended


def standing_of(bsp_id: int) -> Standing:
    passed = Bsp.objects.values_list("communication_test_passed", flat=True).get(pk=bsp_id)
    contracts = Contract.objects.filter(bsp_id=bsp_id).order_by("valid_from")
    suspensions = Suspension.objects.filter(bsp_id=bsp_id)
    return Standing(
        passed,
        tuple(ContractTerm(c.signed_on, c.valid_from, c.valid_until) for c in contracts),
        tuple(Suspended(s.start, s.end, s.auctions_only) for s in suspensions),
    )


def suspensions_in_force(now: datetime) -> QuerySet[Suspension]:
    return Suspension.objects.filter(start__lte=now).exclude(end__lte=now)
