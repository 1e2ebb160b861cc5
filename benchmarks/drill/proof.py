"""What the clients' own logs say must be so, against what the platform and the controller hold."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import pairwise

from afrr.market_time import rfc3339
from benchmarks.drill.clients import Client
from benchmarks.drill.faults import Stage

LEAD = timedelta(minutes=25)


def summary(clients: Sequence[Client], starts: Sequence[datetime]) -> str:
    log = [entry for client in clients for entry in client.log]
    accepted = sum(entry.status == 200 for entry in log)
    return (
        f"{len(starts)} gates, {len(log):,} submissions: {accepted:,} accepted, "
        f"{len(log) - accepted:,} refused, {sum(e.attempts > 1 for e in log):,} sent again."
    )


def findings(stage: Stage, starts: Sequence[datetime]) -> Iterator[str]:
    for client in stage.clients:
        yield from _answers(client)
        yield from _history(client)
    yield from _messages(stage.relay.messages)
    yield from _lists(stage, starts)
    if (verified := stage.platform.afrr("verify")).returncode:
        yield f"afrr verify: {(verified.stdout or verified.stderr).splitlines()[0]}"


def _answers(client: Client) -> Iterator[str]:
    """No late bid got in, and none was refused but for being late."""
    if not client.accepted:
        yield f"Nothing of {client.bsp} {client.group} was accepted."
    for entry in client.log:
        closure, what = entry.start - LEAD, f"{client.bsp} {client.group} at {entry.price}"
        if entry.status == 200:
            received_at = datetime.fromisoformat(entry.answer["received_at"])
            if max(received_at, entry.first_sent) >= closure:
                yield f"Late, and accepted: {what}."
        elif {error["rule"] for error in entry.answer.get("errors", [])} != {"gate-closed"}:
            yield f"Neither accepted nor late: {what} got {entry.status} {entry.answer}."


def _history(client: Client) -> Iterator[str]:
    """Each acknowledged submission was applied once, in order, and no other was."""
    expected = defaultdict(list)
    for entry in client.accepted:
        for direction in ("up", "down"):
            expected[rfc3339(entry.start), direction].append(entry.price)
    stored = {}
    for bid in _all(client, "/bids", group=client.group):
        versions = _all(client, f"/bids/{bid['id']}/history")
        stored[bid["start"], bid["direction"]] = [version["price"] for version in versions]
    for place in sorted({*expected, *stored}):
        if (told := expected.get(place)) != (kept := stored.get(place)):
            yield f"{client.bsp} {client.group} {place}: acknowledged {told}, stored {kept}."


def _all(client: Client, path: str, **query: str) -> list[dict]:
    page = client.http.get(path, params={"limit": 10_000, **query}).raise_for_status().json()
    assert page["next"] is None
    return page["results"]


def _messages(messages: Sequence[tuple[int, list[dict]]]) -> Iterator[str]:
    """The sequence only grows, and each quarter-hour froze once."""
    for (earlier, _), (later, _) in pairwise(messages):
        if later <= earlier:
            yield f"Message {later} came after message {earlier}."
    seals = defaultdict(set)
    for _, lists in messages:
        for each in lists:
            seals[each["start"], each["direction"]].add((each["revision"], each["seal"]))
    for place, found in seals.items():
        if [revision for revision, _ in found] != [0]:
            yield f"The list of {place} was frozen more than once."


def _lists(stage: Stage, starts: Sequence[datetime]) -> Iterator[str]:
    """The controller ended with each client's last acknowledged price, in merit order."""
    held = {(each["start"], each["direction"]): each for each in stage.controller.held()["lists"]}
    last = [{entry.start: entry.price for entry in c.accepted} for c in stage.clients]
    for start in starts:
        pairs = zip(stage.clients, last, strict=True)
        expected = {(c.bsp, c.group, prices[start]) for c, prices in pairs if start in prices}
        for direction, sign in (("up", 1), ("down", -1)):
            found = held.get((rfc3339(start), direction), {"firm": False, "bids": []})
            bids = [(bid["bsp"], bid["group"], bid["price"]) for bid in found["bids"]]
            ranked = sorted(bids, key=lambda bid, sign=sign: sign * Decimal(bid[2]))
            if not found["firm"]:
                yield f"The controller has no firm list for {rfc3339(start)} {direction}."
            elif sorted(bids) != sorted(expected) or bids != ranked:
                yield f"List {rfc3339(start)} {direction} is {bids}, not {sorted(expected)}."
