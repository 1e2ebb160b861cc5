from collections.abc import Iterable

from pools.models import Zone
from pools.rules.names import folded


def enter_zones(names: Iterable[str]) -> dict[str, str]:
    """Each name with its zone's one spelling, so that a CRI finds its points. New ones are made."""
    keys = {name: folded(name) for name in names}
    zones = [Zone(name=name, key=key) for name, key in sorted(keys.items()) if key]
    Zone.objects.bulk_create(zones, ignore_conflicts=True)
    spellings = dict(Zone.objects.values_list("key", "name"))
    return {name: spellings.get(key, "") for name, key in keys.items()}
