from django.urls import include, path

from activation import urls as activation
from afrr import urls as afrr
from afrr.routing import Routes
from afrr_site.views.urls import site_pages
from auctions import urls as auctions
from bids import urls as bids
from pools import urls as pools
from settlement import urls as settlement
from transfers import urls as transfers

_APPS = [afrr, pools, transfers, bids, auctions, activation, settlement]
_api: Routes = [route for app in _APPS for route in app.api]

urlpatterns: Routes = [
    path("api/v1/", include((_api, "api"))),
    *(route for app in _APPS for route in app.pages),
    *site_pages,
]

handler400 = "afrr_site.errors.bad_request"
handler404 = "afrr_site.errors.not_found"
handler500 = "afrr_site.errors.server_error"
