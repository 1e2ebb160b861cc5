from collections import Counter

from afrr.models import Bsp


def bsp_names() -> dict[int, str]:
    """What a report calls each BSP. A name need not be unique, and then gets its code."""
    bsps = list(Bsp.objects.all())
    uses = Counter(bsp.name for bsp in bsps)
    return {bsp.pk: f"{bsp.name} ({bsp.code})" if uses[bsp.name] > 1 else bsp.name for bsp in bsps}
