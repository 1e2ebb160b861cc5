from django.urls import path

from afrr import navigation
from afrr.actors import CONTRACT_MANAGERS, Actor
from afrr.routing import Routes
from pools.api import decisions, disqualifications, points, pool, updates
from pools.queries.updates import pending_updates
from pools.views.change import ChangePage, ChangePointPage
from pools.views.points import DistributionPointPage, PointPage
from pools.views.pool import PoolPage
from pools.views.updates import ApprovalPage, QueuePage, UpdatePage

_UPDATE = "pool-updates/<uuid:id>"

api: Routes = [
    path("pool", pool.PoolView.as_view(), name="pool"),
    path("pool/workbook", pool.PoolWorkbookView.as_view(), name="pool-workbook"),
    path("pool/versions", pool.PoolVersionsView.as_view(), name="pool-versions"),
    path("pool/points/<slug:ean>", points.PointDetailsView.as_view(), name="pool-point"),
    path("zones", pool.ZonesView.as_view(), name="zones"),
    path("pool-updates", updates.PoolUpdatesView.as_view(), name="pool-updates"),
    path(_UPDATE, updates.PoolUpdateView.as_view(), name="pool-update"),
    path(
        f"{_UPDATE}/workbook", updates.PoolUpdateWorkbookView.as_view(), name="pool-update-workbook"
    ),
    path(f"{_UPDATE}/comments", updates.CommentsView.as_view(), name="pool-update-comments"),
    path(f"{_UPDATE}/withdraw", updates.WithdrawalView.as_view(), name="pool-update-withdraw"),
    path(f"{_UPDATE}/approve", decisions.ApprovalView.as_view(), name="pool-update-approve"),
    path(f"{_UPDATE}/reject", decisions.RejectionView.as_view(), name="pool-update-reject"),
    path(
        "distribution-points/<slug:ean>",
        points.DistributionPointView.as_view(),
        name="distribution-point",
    ),
    path(
        "disqualifications",
        disqualifications.DisqualificationsView.as_view(),
        name="disqualifications",
    ),
    path(
        "disqualifications/<uuid:id>/lift",
        disqualifications.LiftingView.as_view(),
        name="disqualification-lift",
    ),
]
pages: Routes = [
    path("pool", PoolPage.as_view(), name="pool"),
    path("pool/change", ChangePage.as_view(), name="pool-change"),
    path("pool/change/point", ChangePointPage.as_view(), name="pool-change-point"),
    path("pool/points/<slug:ean>", PointPage.as_view(), name="pool-point"),
    path("pool/distribution-point", DistributionPointPage.as_view(), name="distribution-point"),
    path("pool-updates", QueuePage.as_view(), name="pool-updates"),
    path(_UPDATE, UpdatePage.as_view(), name="pool-update"),
    path(f"{_UPDATE}/decision", ApprovalPage.as_view(), name="pool-update-decision"),
]


def _to_decide(actor: Actor) -> int:
    return pending_updates().count() if actor.has(CONTRACT_MANAGERS) else 0


navigation.add(navigation.Group.POOL, "Delivery points", "pool", order=10)
navigation.add(navigation.Group.POOL, "Annex 4 updates", "pool-updates", order=20, count=_to_decide)
