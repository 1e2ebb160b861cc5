"""The words in which each app's cases_APP.py says who may use its routes."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Any


class Kind(Enum):
    OWN = auto()
    """It names something of the owner's. Another BSP gets 403 or 404."""
    SCOPED = auto()
    """Every BSP may use it, and reaches only its own."""
    PERSONAL = auto()
    """As SCOPED, about the person who asks: also a viewer and Elia's staff may write."""
    ELIA = auto()
    """No BSP may use it."""
    PUBLIC = auto()
    """Anyone may use it, so it tells no secret."""


@dataclass(frozen=True)
class Case:
    kind: Kind
    request: str
    """The method and the whole path: "GET /api/v1/pool?day=2027-03-02"."""
    body: Any = None
    """JSON for the API, a form for a page, or bytes of `content_type`."""
    content_type: str | None = None
    shows: bool = True
    """Whether the rightful caller's GET shows a secret, which proves that a leak would be seen."""
    administrator: bool = False
    """Whether it is for Elia's administrator too, who else sees no secret and writes for no BSP."""
    with_elia: bool = False
    """Whether Elia's staff may make this write of a BSP's as well, such as a comment."""
    status: int | None = None
    """What the rightful caller gets, where that is not a success."""

    @property
    def method(self):
        return self.request.split(" ")[0]

    @property
    def url(self):
        return self.request.split(" ", 1)[1]

    @property
    def path(self):
        return self.url.partition("?")[0]

    @property
    def is_api(self):
        return self.path.startswith("/api/v1/")

    @property
    def writes(self):
        return self.method != "GET"


own = partial(Case, Kind.OWN)
scoped = partial(Case, Kind.SCOPED)
personal = partial(Case, Kind.PERSONAL)
elia = partial(Case, Kind.ELIA)
public = partial(Case, Kind.PUBLIC)
