from django.db.models import Q, QuerySet

from afrr.models import Bsp
from settlement.models import BalanceParty, ErroneousData


def erroneous_periods(bsp: Bsp | None) -> QuerySet[ErroneousData]:
    """A BSP's own and those that hold for all, or with no BSP every one."""
    periods = ErroneousData.objects.select_related("bsp")
    return periods if bsp is None else periods.filter(Q(bsp=None) | Q(bsp=bsp))


def balance_parties(bsp: Bsp | None) -> QuerySet[BalanceParty]:
    parties = BalanceParty.objects.select_related("bsp")
    return parties if bsp is None else parties.filter(bsp=bsp)
