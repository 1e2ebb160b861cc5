"""Who acts, and in which roles."""

from dataclasses import dataclass
from enum import StrEnum

from afrr.refusals import Forbidden


class Role(StrEnum):
    VIEWER = "viewer"
    TRADER = "trader"
    BSP_ADMINISTRATOR = "administrator"
    AUDITOR = "auditor"
    CONTRACT_MANAGER = "contract-manager"
    DISPATCHER = "dispatcher"
    ELIA_ADMINISTRATOR = "elia-administrator"
    CONTROLLER = "controller"
    """The aFRR controller, which signs in with its own credential. No person has this role."""


Roles = frozenset[Role]

BSP_ADMINISTRATORS: Roles = frozenset({Role.BSP_ADMINISTRATOR})
TRADERS: Roles = BSP_ADMINISTRATORS | {Role.TRADER}
BSP_READERS: Roles = TRADERS | {Role.VIEWER}
AUDITORS: Roles = frozenset({Role.AUDITOR})
CONTRACT_MANAGERS: Roles = frozenset({Role.CONTRACT_MANAGER})
DISPATCHERS: Roles = frozenset({Role.DISPATCHER})
ELIA_ADMINISTRATORS: Roles = frozenset({Role.ELIA_ADMINISTRATOR})
ELIA_READERS: Roles = CONTRACT_MANAGERS | DISPATCHERS | AUDITORS
ELIA_STAFF: Roles = ELIA_READERS | ELIA_ADMINISTRATORS
READERS: Roles = BSP_READERS | ELIA_READERS
SIGNED_IN: Roles = BSP_READERS | ELIA_STAFF
CONTROLLERS: Roles = frozenset({Role.CONTROLLER})
PUBLIC: Roles = frozenset()
"""Stands for "no login needed" where a route names its roles."""


@dataclass(frozen=True)
class Actor:
    name: str
    roles: Roles
    bsp_id: int | None = None
    user_id: int | None = None
    token_id: int | None = None
    read_only: bool = False

    @property
    def is_elia(self) -> bool:
        return self.bsp_id is None

    @property
    def via(self) -> str:
        if self.token_id is not None:
            return "api"
        return "web" if self.user_id is not None else "platform"

    def has(self, roles: Roles) -> bool:
        return not self.roles.isdisjoint(roles)

    def require(self, roles: Roles, *, to_write: bool = False) -> None:
        if to_write and self.read_only:
            raise Forbidden("This token can only read. Use one with the scope write.")
        if not self.has(roles):
            raise Forbidden(f"This needs one of the roles: {', '.join(sorted(roles))}.")

    def own_bsp_id(self) -> int:
        """The BSP that this actor acts for. Elia never acts for one."""
        if self.bsp_id is None:
            raise Forbidden("Only a BSP can do this.")
        return self.bsp_id


PLATFORM = Actor(name="platform", roles=frozenset())
"""The actor of what the platform does by itself, at a deadline."""
