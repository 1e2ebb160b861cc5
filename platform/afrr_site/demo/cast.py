"""The demo's companies and their assets. All of it is made up."""

from dataclasses import dataclass

from stdnum import ean
from stdnum.eu import eic

from afrr.actors import Role
from afrr.direction import Direction

PASSWORD = "demo-password"


@dataclass(frozen=True)
class Asset:
    """One delivery point, with a bid group of its own."""

    number: int
    group: str
    name: str
    kind: str
    up: int
    down: int
    zone: str
    price_up: int
    """What it usually asks, in €/MWh."""
    price_down: int

    @property
    def ean(self) -> str:
        digits = f"541999{self.number:011}"
        return digits + ean.calc_check_digit(digits)

    def most(self, direction: Direction) -> int:
        return self.up if direction is Direction.UP else self.down


@dataclass(frozen=True)
class Company:
    code: str
    name: str
    assets: tuple[Asset, ...]

    @property
    def eic(self) -> str:
        bodies = (f"22X{self.code.upper():{filler}<12}" for filler in "-XY")
        codes = (body + eic.calc_check_digit(body) for body in bodies)
        return next(code for code in codes if not code.endswith("-"))

    @property
    def afrr_max_up(self) -> int:
        return sum(asset.up for asset in self.assets)

    @property
    def afrr_max_down(self) -> int:
        return sum(asset.down for asset in self.assets)

    def afrr_max(self, direction: Direction) -> int:
        return self.afrr_max_up if direction is Direction.UP else self.afrr_max_down


COMPANIES = (
    Company(
        "alder",
        "Alder Example Storage",
        (
            Asset(11, "battery-1", "Alder battery 1", "pg", 25, 25, "Hainaut East", 102, 60),
            Asset(12, "battery-2", "Alder battery 2", "pg", 20, 20, "Liège", 134, 18),
        ),
    ),
    Company(
        "birch",
        "Birch Example Generation",
        (
            Asset(21, "ccgt", "Birch combined cycle", "su", 60, 60, "Langerbrugge West", 104, 58),
            Asset(22, "peaker", "Birch peaker", "su", 30, 0, "Merksem", 236, 0),
        ),
    ),
    Company(
        "cedar",
        "Cedar Example Flexibility",
        (
            Asset(31, "cold-stores", "Cedar cold stores", "pg", 8, 6, "Merksem", 285, -40),
            Asset(32, "boilers", "Cedar electric boilers", "pg", 12, 15, "Ruien", 99, 61),
        ),
    ),
    Company(
        "elm",
        "Elm Example Hydro",
        (Asset(41, "pumped-storage", "Elm pumped storage", "su", 45, 45, "Liège", 126, 42),),
    ),
    Company(
        "hazel",
        "Hazel Example Wind",
        (Asset(51, "wind-farm", "Hazel wind farm", "pg", 0, 35, "Langerbrugge West", 0, -85),),
    ),
    Company(
        "larch",
        "Larch Example Chemicals",
        (Asset(61, "electrolysis", "Larch electrolysis", "pg", 22, 10, "Merksem", 340, -15),),
    ),
    Company(
        "maple",
        "Maple Example Batteries",
        (Asset(71, "battery", "Maple battery", "pg", 40, 40, "Ruien", 111, 36),),
    ),
    Company(
        "rowan",
        "Rowan Example Cogeneration",
        (Asset(81, "greenhouses", "Rowan greenhouses", "pg", 14, 14, "Hainaut East", 149, 49),),
    ),
)


def login_of(role: Role, code: str = "operator") -> str:
    return f"{role.removeprefix('elia-')}@{code}.example"
