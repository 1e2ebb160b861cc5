"""Every company's approved pool, and one Annex 4 update that waits for Elia."""

from dataclasses import replace
from decimal import Decimal

from afrr.actors import Role
from afrr_site.demo.cast import COMPANIES, Asset, Company
from afrr_site.demo.script import at_opening
from afrr_site.demo.stage import Demo
from pools.models import PoolUpdate
from pools.operations.decisions import approve_update
from pools.operations.updates import submit_update
from pools.rules.approval import Approval
from pools.rules.drafts import Draft
from pools.rules.points import Kind, Point, Regime

_NEWCOMER = Asset(33, "heat-pumps", "Cedar heat pumps", "pg", 4, 4, "Ruien", 210, 0)
_SUPPLIERS = {"boilers": "Fern Example Supply", "greenhouses": "Ivy Example Supply"}
"""Of the assets that transfer energy."""


def populate(demo: Demo) -> None:
    for company in COMPANIES:
        details = {
            asset.ean: {"zone": asset.zone, "facility": asset.name if asset.kind == "su" else ""}
            for asset in company.assets
        }
        approve_update(
            actor=demo.staff(Role.CONTRACT_MANAGER),
            update=_send(demo, company),
            approval=Approval(
                go_live=demo.day,
                evidence_checked=True,
                prequalification_reference=f"PQ-{company.code.upper()}",
                details=details,
            ),
        )


@at_opening
def add_a_point(demo: Demo) -> None:
    cedar = next(company for company in COMPANIES if company.code == "cedar")
    _send(demo, cedar, _point(_NEWCOMER, prequalified=False))


def _send(demo: Demo, company: Company, *more: Point) -> PoolUpdate:
    draft = Draft(
        points=(*map(_point, company.assets), *more),
        afrr_max_up=Decimal(company.afrr_max_up),
        afrr_max_down=Decimal(company.afrr_max_down),
        go_live=None,
    )
    return submit_update(actor=demo.trader(company.code), draft=draft)


def _point(asset: Asset, prequalified: bool = True) -> Point:
    up, down = Decimal(asset.up), Decimal(asset.down)
    contributions = (up, down) if prequalified else (Decimal(0), Decimal(0))
    point = Point(asset.ean, asset.name, Kind(asset.kind), up, down, *contributions)
    if supplier := _SUPPLIERS.get(asset.group):
        brp = "Moss Example Balancing"
        return replace(point, regime=Regime.COMPENSATED, supplier=supplier, brp=brp)
    return point
