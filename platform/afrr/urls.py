from django.urls import include, path

from afrr.api import clock, parties, people, reference, tokens
from afrr.routing import Routes
from afrr.views.reference import ApiReference

_BSP = "bsps/<slug:code>"

api: Routes = [
    path("clock", clock.ClockView.as_view(), name="clock"),
    path("openapi.json", reference.SchemaView.as_view(), name="schema"),
    path("bsps", parties.BspsView.as_view(), name="bsps"),
    path(_BSP, parties.BspView.as_view(), name="bsp"),
    path(f"{_BSP}/contracts", parties.ContractsView.as_view(), name="contracts"),
    path(f"{_BSP}/contracts/<uuid:id>", parties.ContractView.as_view(), name="contract"),
    path(f"{_BSP}/suspensions", parties.SuspensionsView.as_view(), name="suspensions"),
    path(f"{_BSP}/suspensions/<uuid:id>/lift", parties.LiftView.as_view(), name="suspension-lift"),
    path(f"{_BSP}/tokens", tokens.TokensView.as_view(), name="tokens"),
    path(f"{_BSP}/tokens/<uuid:id>", tokens.TokenView.as_view(), name="token"),
    path(f"{_BSP}/users", people.PeopleView.as_view(), name="users"),
    path(f"{_BSP}/users/<uuid:id>", people.PersonView.as_view(), name="user"),
    path(f"{_BSP}/users/<uuid:id>/invitation", people.InvitationView.as_view(), name="invitation"),
    path("staff", people.StaffView.as_view(), name="staff"),
    path("staff/<uuid:id>", people.StaffMemberView.as_view(), name="staff-member"),
    path("staff/<uuid:id>/invitation", people.StaffInvitationView.as_view(), name="staff-invite"),
    path("staff/tokens", tokens.StaffTokensView.as_view(), name="staff-tokens"),
    path("staff/tokens/<uuid:id>", tokens.StaffTokenView.as_view(), name="staff-token"),
    path("me/tokens", tokens.PersonalTokensView.as_view(), name="my-tokens"),
    path("me/tokens/<uuid:id>", tokens.PersonalTokenView.as_view(), name="my-token"),
]
pages: Routes = [
    path("accounts/", include("afrr.sign_in.urls")),
    path("api/docs", ApiReference.as_view(), name="api-reference"),
]
