from django.urls import path

from afrr import navigation
from afrr.routing import Routes
from auctions.api.calendar import AuctionView, CalendarView, RetryView, SecondAuctionView
from auctions.api.offers import LadderView, OfferView
from auctions.api.results import ResultView, StepsView
from auctions.views.auction import AuctionPage
from auctions.views.bids import BidsPage
from auctions.views.calendar import CalendarPage

api: Routes = [
    path("auctions", CalendarView.as_view(), name="auctions"),
    path("auctions/<str:day>", AuctionView.as_view(), name="auction"),
    path("auctions/<str:day>/bids", OfferView.as_view(), name="auction-bids"),
    path("auctions/<str:day>/ladder", LadderView.as_view(), name="auction-ladder"),
    path("auctions/<str:day>/result", ResultView.as_view(), name="auction-result"),
    path("auctions/<str:day>/steps", StepsView.as_view(), name="auction-steps"),
    path("auctions/<str:day>/second-auction", SecondAuctionView.as_view(), name="auction-second"),
    path("auctions/<str:day>/retry", RetryView.as_view(), name="auction-retry"),
]
pages: Routes = [
    path("auctions", CalendarPage.as_view(), name="auctions"),
    path("auctions/<str:day>", AuctionPage.as_view(), name="auction"),
    path("auctions/<str:day>/bids", BidsPage.as_view(), name="auction-bids"),
]

navigation.add(navigation.Group.CAPACITY, "Auctions", "auctions", order=10)
