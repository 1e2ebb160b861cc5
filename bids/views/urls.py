from django.urls import path

from afrr import navigation
from afrr.actors import ELIA_READERS
from afrr.navigation import Group
from afrr.routing import Routes
from bids.views.control_room import ControlRoomPage, LinkPage
from bids.views.cri_import import CriImportPage
from bids.views.grid import GridCoverPage, GridPage, GridStampPage
from bids.views.groups import GroupsPage
from bids.views.one_bid import OneBidPage
from bids.views.outages import OutagePage
from bids.views.receipts import ReceiptsPage
from bids.views.supporting import SupportingPage
from bids.views.upload import PreviewPage, UploadPage
from bids.views.withholdings import JustifyPage, WithholdingsPage

desk_pages: Routes = [
    path("bids", GridPage.as_view(), name="grid"),
    path("bids/cover", GridCoverPage.as_view(), name="grid-cover"),
    path("bids/stamp", GridStampPage.as_view(), name="grid-stamp"),
    path("bids/new", OneBidPage.as_view(), name="bid-form"),
    path("upload", UploadPage.as_view(), name="upload"),
    path("upload/<uuid:key>", PreviewPage.as_view(), name="upload-preview"),
    path("outages", OutagePage.as_view(), name="outage"),
    path("bid-groups", GroupsPage.as_view(), name="bid-groups"),
    path("supporting-groups", SupportingPage.as_view(), name="supporting-groups"),
    path("receipts", ReceiptsPage.as_view(), name="receipts"),
    path("control-room", ControlRoomPage.as_view(), name="control-room"),
    path("control-room/link", LinkPage.as_view(), name="control-room-link"),
    path("control-room/cri-import", CriImportPage.as_view(), name="cri-import"),
    path("withholdings", WithholdingsPage.as_view(), name="withholdings"),
    path("withholdings/<uuid:public_id>/justify", JustifyPage.as_view(), name="justify"),
]

navigation.add(Group.OPERATIONS, "Control room", "control-room", order=10)
navigation.add(Group.OPERATIONS, "Withheld bids", "withholdings", order=15, roles=ELIA_READERS)
navigation.add(Group.BIDS, "Day grid", "grid", order=10)
navigation.add(Group.BIDS, "Upload bids", "upload", order=20)
navigation.add(Group.BIDS, "Forced outage", "outage", order=30)
navigation.add(Group.BIDS, "Bid groups", "bid-groups", order=40)
navigation.add(Group.BIDS, "Supporting groups", "supporting-groups", order=50)
navigation.add(Group.BIDS, "Receipts", "receipts", order=60)
