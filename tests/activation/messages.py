"""Merit order messages, written by hand from the API's description."""

import gzip
import hashlib
import hmac
import json

SECRET = "a-secret-for-tests"
NINE = "2027-03-02T09:00:00Z"


def listed(group, volume, price, *, bsp="alder", **more):
    return {
        "id": group,
        "rank": 1,
        "bsp": bsp,
        "group": group,
        "volume": volume,
        "price": price,
        "contracted": False,
        "fat_activation": 5,
        "fat_deactivation": 5,
        "available": True,
        "unavailable_reason": None,
        **more,
    }


def merit_order(*bids, start=NINE, direction="up", firm=True, **more):
    return {"start": start, "direction": direction, "firm": firm, "bids": list(bids), **more}


def message(sequence, *lists):
    return {"sequence": sequence, "created_at": "2027-03-02T08:35:00Z", "lists": list(lists)}


def signed(content, secret=SECRET):
    """The arguments of an httpx POST."""
    body = content if isinstance(content, bytes) else gzip.compress(json.dumps(content).encode())
    digest = hmac.new(secret.encode(), body, hashlib.sha256).hexdigest()
    return {"content": body, "headers": {"X-Signature": f"sha256={digest}"}}
