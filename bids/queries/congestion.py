from collections import defaultdict
from datetime import datetime

from afrr.direction import Direction
from bids.models import Cri, Overload
from bids.rules.congestion import Congestion, Filtering


def congestion_between(start: datetime, end: datetime) -> Congestion:
    zones: dict[tuple[datetime, Direction], list[str]] = defaultdict(list)
    raised = Cri.objects.filter(start__gte=start, start__lt=end)
    for first, direction, zone in raised.values_list("start", "direction", "zone"):
        zones[first, Direction(direction)].append(zone)
    filterings = [
        Filtering(each.zone, Direction(each.direction), each.start, each.end)
        for each in Overload.objects.filter(start__lt=end, end__gt=start)
        if each.start and each.end
    ]
    return Congestion(dict(zones), filterings)
