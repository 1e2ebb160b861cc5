"""The menu. Each app adds its pages in its `urls`, and a person sees those that they may open."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from django.urls import resolve, reverse

from afrr.actors import PUBLIC, Actor, Roles


class Group(StrEnum):
    TOP = ""
    BIDS = "Energy bids"
    CAPACITY = "Capacity"
    OPERATIONS = "Operations"
    POOL = "Pool"
    SETTLEMENT = "Settlement"
    ADMINISTRATION = "Administration"
    ACCOUNT = "Account"


@dataclass(frozen=True)
class Link:
    group: Group
    label: str
    route: str
    order: int
    roles: Roles | None
    count: Callable[[Actor], int] | None

    def is_for(self, actor: Actor) -> bool:
        roles = self.roles
        if roles is None:
            view: Any = resolve(reverse(self.route)).func
            roles = view.view_class.allow["GET"]
        return roles is PUBLIC or actor.has(roles)


@dataclass(frozen=True)
class Entry:
    label: str
    url: str
    current: bool
    count: int


_LINKS: dict[tuple[str, str], Link] = {}


def add(
    group: Group,
    label: str,
    route: str,
    *,
    order: int = 50,
    roles: Roles | None = None,
    count: Callable[[Actor], int] | None = None,
) -> None:
    """Without `roles`, the link is for whoever the page allows. `count` says what waits there."""
    _LINKS[label, route] = Link(group, label, route, order, roles, count)


def menu(actor: Actor, path: str) -> list[tuple[Group, list[Entry]]]:
    links = sorted((link for link in _LINKS.values() if link.is_for(actor)), key=lambda x: x.order)
    urls = {link: reverse(link.route) for link in links}
    above = [url for url in urls.values() if path == url or path.startswith(f"{url}/")]
    current = max(above, key=len, default=None)
    first = [Group.TOP, Group.OPERATIONS] if actor.is_elia else []
    groups: dict[Group, list[Entry]] = {group: [] for group in [*first, *Group]}
    for link, url in urls.items():
        count = link.count(actor) if link.count else 0
        groups[link.group].append(Entry(link.label, url, url == current, count))
    return [(group, entries) for group, entries in groups.items() if entries]
