from django.urls import path

from afrr.api import audit, clock, notices, parameters, parties, people, reference, tokens, webhooks
from afrr.routing import Routes
from afrr.views import urls as views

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
    path(f"{_BSP}/users/<uuid:id>/two-factor", people.TwoFactorView.as_view(), name="two-factor"),
    path("staff", people.StaffView.as_view(), name="staff"),
    path("staff/<uuid:id>", people.StaffMemberView.as_view(), name="staff-member"),
    path("staff/<uuid:id>/invitation", people.StaffInvitationView.as_view(), name="staff-invite"),
    path("staff/<uuid:id>/two-factor", people.StaffTwoFactorView.as_view(), name="staff-factor"),
    path("staff/tokens", tokens.StaffTokensView.as_view(), name="staff-tokens"),
    path("staff/tokens/<uuid:id>", tokens.StaffTokenView.as_view(), name="staff-token"),
    path("me", notices.MeView.as_view(), name="me"),
    path("me/tokens", tokens.PersonalTokensView.as_view(), name="my-tokens"),
    path("me/tokens/<uuid:id>", tokens.PersonalTokenView.as_view(), name="my-token"),
    path("notices", notices.NoticesView.as_view(), name="notices"),
    path("notices/read", notices.ReadView.as_view(), name="notices-read"),
    path("webhooks", webhooks.WebhooksView.as_view(), name="webhooks"),
    path("webhooks/<uuid:id>", webhooks.WebhookView.as_view(), name="webhook"),
    path("webhooks/<uuid:id>/test", webhooks.WebhookTestView.as_view(), name="webhook-test"),
    path("webhooks/<uuid:id>/deliveries", webhooks.DeliveriesView.as_view(), name="deliveries"),
    path("parameters", parameters.ParametersView.as_view(), name="parameters"),
    path("parameters/<slug:name>", parameters.ParameterView.as_view(), name="parameter"),
    path("audit", audit.AuditView.as_view(), name="audit"),
]
pages: Routes = views.pages
