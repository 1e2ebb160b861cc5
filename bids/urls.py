from django.urls import path

from afrr.routing import Routes
from bids.api import (
    bids,
    congestion,
    cover,
    exports,
    groups,
    history,
    lists,
    outages,
    supporting,
    withholding,
)
from bids.views.urls import desk_pages

api: Routes = [
    path("bid-groups", groups.GroupsView.as_view(), name="bid-groups"),
    path("bid-groups/<str:name>", groups.GroupView.as_view(), name="bid-group"),
    path("bids", bids.BidsView.as_view(), name="bids"),
    path("bids/export", exports.BidExport.as_view(), name="bid-export"),
    path("bids/template", exports.BidTemplate.as_view(), name="bid-template"),
    path("bids/<int:bid_id>", bids.BidView.as_view(), name="bid"),
    path("bids/<int:bid_id>/history", history.HistoryView.as_view(), name="bid-history"),
    path("bids/<int:bid_id>/withhold", withholding.WithholdView.as_view(), name="withhold"),
    path("submissions", history.SubmissionsView.as_view(), name="submissions"),
    path("submissions/<uuid:submission_id>", history.SubmissionView.as_view(), name="submission"),
    path("receipt-key", history.ReceiptKeyView.as_view(), name="receipt-key"),
    path("supporting-groups", supporting.SupportingView.as_view(), name="supporting-groups"),
    path(
        "supporting-groups/history",
        supporting.SupportingHistoryView.as_view(),
        name="supporting-group-history",
    ),
    path("supporting-groups/export", exports.SupportingExport.as_view(), name="supporting-export"),
    path("obligations", cover.ObligationsView.as_view(), name="obligations"),
    path("outages", outages.OutagesView.as_view(), name="outages"),
    path("cri", congestion.CriView.as_view(), name="cri"),
    path("overloads", congestion.OverloadsView.as_view(), name="overloads"),
    path("withholdings", withholding.WithholdingsView.as_view(), name="withholdings"),
    path(
        "withholdings/<uuid:withholding_id>/justify",
        withholding.JustifyView.as_view(),
        name="justify",
    ),
    path("merit-order", lists.MeritOrderView.as_view(), name="merit-order"),
    path("merit-order/export", exports.MeritOrderExport.as_view(), name="merit-order-export"),
    path("controller-link", lists.LinkView.as_view(), name="controller-link"),
]
pages: Routes = [
    *desk_pages,
]
