"""If-Match: a write that only goes through while what was read is still so."""

import hashlib

from afrr.refusals import Stale


def tag(content: bytes) -> str:
    return f'"{hashlib.sha256(content).hexdigest()[:32]}"'


def names(header: str, etag: str | None) -> bool:
    """Whether an If-Match or If-None-Match header names that tag. Proxies may weaken one."""
    listed = {each.strip().removeprefix("W/").strip('"') for each in header.split(",")}
    return etag is not None and not listed.isdisjoint({"*", etag.strip('"')})


def require(if_match: str, etag: str | None) -> None:
    """`etag` is the present one, or None where there is nothing yet."""
    if not names(if_match, etag):
        raise Stale("This has changed since you read it; nothing was saved. Read it again.")
