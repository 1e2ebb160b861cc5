from pools.models import Zone
from pools.rules.names import folded


def zone_names() -> list[str]:
    """The zones that Elia has given to a point, or entered."""
    return list(Zone.objects.order_by("key").values_list("name", flat=True))


def zone_named(text: str) -> str | None:
    """A known zone's own spelling, whatever case, accents and spacing were typed."""
    return Zone.objects.filter(key=folded(text)).values_list("name", flat=True).first()
