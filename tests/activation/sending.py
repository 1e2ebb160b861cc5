"""Telemetry as a BSP sends it."""

from afrr.market_time import rfc3339
from tests.support.pools import ean


def reading(time, number=1, **values):
    return {"ean": ean(number), "time": time if isinstance(time, str) else rfc3339(time), **values}


def supplying(time, supplied, number=1, baseline=0):
    """MW per step above the baseline; None is a gap."""
    measured = [None if mw is None else round(baseline - mw, 6) for mw in supplied]
    return reading(
        time, number, measured=measured, baseline=baseline, taking_part=1, supplied=supplied
    )


def send(api, *readings, query=""):
    return api.post(f"/telemetry?{query}", {"readings": list(readings)})


def accepted(response, status=200):
    assert response.status_code == status, response.json()
    return response.json()
