"""The pages of parties, access and notices."""

from django.urls import include, path

from afrr import navigation
from afrr.actors import BSP_READERS, ELIA_STAFF
from afrr.navigation import Group
from afrr.queries.notices import unread_count
from afrr.routing import Routes
from afrr.views import audit, notices, parameters, parties, people, reference, tokens, webhooks

_BSP = "bsps/<slug:code>"

pages: Routes = [
    path("accounts/", include("afrr.sign_in.urls")),
    path("invitation", people.InvitationPage.as_view(), name="invitation"),
    path("account", notices.AccountPage.as_view(), name="account"),
    path("account/tokens", tokens.PersonalTokensPage.as_view(), name="personal-tokens"),
    path("notices", notices.InboxPage.as_view(), name="notices"),
    path("notices/<uuid:id>", notices.NoticePage.as_view(), name="notice"),
    path("people", people.PeoplePage.as_view(), name="people"),
    path("people/<uuid:id>", people.PersonPage.as_view(), name="person"),
    path("tokens", tokens.TokensPage.as_view(), name="tokens"),
    path("webhooks", webhooks.WebhooksPage.as_view(), name="webhooks"),
    path("webhooks/<uuid:id>", webhooks.WebhookPage.as_view(), name="webhook"),
    path("bsps", parties.BspsPage.as_view(), name="bsps"),
    path(_BSP, parties.BspPage.as_view(), name="bsp"),
    path(f"{_BSP}/contracts", parties.ContractPage.as_view(), name="new-contract"),
    path(f"{_BSP}/contracts/<uuid:id>", parties.ContractPage.as_view(), name="contract"),
    path(f"{_BSP}/suspend", parties.SuspendPage.as_view(), name="suspend"),
    path(f"{_BSP}/suspensions/<uuid:id>/lift", parties.LiftPage.as_view(), name="lift"),
    path("parameters", parameters.ParametersPage.as_view(), name="parameters"),
    path("parameters/<slug:name>", parameters.ParameterPage.as_view(), name="parameter"),
    path("audit", audit.AuditPage.as_view(), name="audit"),
    path("api/docs", reference.ApiReference.as_view(), name="api-reference"),
]

navigation.add(Group.TOP, "Notices", "notices", order=20, count=unread_count)
navigation.add(Group.ADMINISTRATION, "BSPs", "bsps", order=10, roles=ELIA_STAFF)
navigation.add(Group.ADMINISTRATION, "Contract", "bsps", order=10, roles=BSP_READERS)
navigation.add(Group.ADMINISTRATION, "People", "people", order=20)
navigation.add(Group.ADMINISTRATION, "Tokens", "tokens", order=30)
navigation.add(Group.ADMINISTRATION, "Webhooks", "webhooks", order=40)
navigation.add(Group.ADMINISTRATION, "Parameters", "parameters", order=50)
navigation.add(Group.ADMINISTRATION, "Audit trail", "audit", order=60)
navigation.add(Group.ACCOUNT, "Your account", "account", order=10)
