from collections.abc import Iterator, Mapping
from functools import cached_property

from pools.models import GroupMember


class GroupsOfMembers(Mapping[str, str]):
    """Each low-voltage member's group, read at first use: there are many, and few callers ask."""

    def __init__(self, bsp_id: int) -> None:
        self._bsp_id = bsp_id

    @cached_property
    def _groups(self) -> dict[str, str]:
        return dict(GroupMember.objects.filter(bsp_id=self._bsp_id).values_list("ean", "group_ean"))

    def __getitem__(self, ean: str) -> str:
        return self._groups[ean]

    def __iter__(self) -> Iterator[str]:
        return iter(self._groups)

    def __len__(self) -> int:
        return len(self._groups)
