"""If-Match: a write that only goes through while what was read is still so."""

import hashlib
from dataclasses import dataclass

from afrr.refusals import Stale


def tag(state: object) -> str:
    """The ETag of an answer's bytes, or of a version."""
    content = state if isinstance(state, bytes) else str(state).encode()
    return f'"{hashlib.sha256(content).hexdigest()[:32]}"'


def names(header: str, etag: str | None) -> bool:
    """Whether an If-Match or If-None-Match header names that tag. Proxies may weaken one."""
    listed = {each.strip().removeprefix("W/").strip('"') for each in header.split(",")}
    return etag is not None and not listed.isdisjoint({"*", etag.strip('"')})


@dataclass(frozen=True)
class Precondition:
    if_match: str | None = None

    def check(self, etag: str | None) -> None:
        """`etag` is the present one, or None where there is nothing yet."""
        if self.if_match is not None and not names(self.if_match, etag):
            raise Stale("This has changed since you read it; nothing was saved. Read it again.")
