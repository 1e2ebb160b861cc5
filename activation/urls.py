from django.urls import path

from activation.api import controller, interventions, members, setpoints, telemetry
from activation.api import trial_stages as stages
from activation.api.trials import routes_of
from activation.queries.trials import TRIALS, waiting_for
from activation.views.interventions import InterventionsPage
from activation.views.tracking import ActivationPage
from activation.views.trials import TestPage, TestsPage
from activation.views.uploads import LowVoltagePage, TelemetryPage
from afrr import navigation
from afrr.api.base import ApiView
from afrr.routing import Routes

_VIEWS: dict[str, type[ApiView]] = {
    "controller/orders": controller.OrdersView,
    "controller/reports": controller.ReportsView,
    "control-target": setpoints.ControlTargetView,
    "setpoints": setpoints.SetpointsView,
    "setpoints/stream": setpoints.SetpointStreamView,
    "tracking": setpoints.TrackingView,
    "telemetry": telemetry.TelemetryView,
    "low-voltage-groups/<str:ean>/members": members.MembersView,
    "fallbacks": interventions.FallbacksView,
    "fallbacks/<uuid:id>/end": interventions.FallbackEndView,
    "zero-setpoints": interventions.ZeroSetpointsView,
    "zero-setpoints/<uuid:id>/justify": interventions.ZeroJustifyView,
    "redispatchings": interventions.RedispatchingsView,
    "baseline-tests": stages.BaselineTestsView,
    "baseline-tests/<uuid:id>/schedule": stages.BaselineScheduleView,
    "prequalification-tests": stages.PrequalificationTestsView,
    "prequalification-tests/<uuid:id>/schedule": stages.PrequalificationScheduleView,
    "prequalification-tests/<uuid:id>/bids": stages.PrequalificationBidsView,
    "prequalification-tests/<uuid:id>/start": stages.PrequalificationStartView,
    "availability-tests": stages.AvailabilityTestsView,
    "availability-tests/allowance": stages.AvailabilityAllowanceView,
    "availability-tests/<uuid:id>/review": stages.AvailabilityReviewView,
}


def _name(route: str) -> str:
    return "-".join(part for part in route.split("/") if not part.startswith("<"))


api: Routes = [
    *(path(route, view.as_view(), name=_name(route)) for route, view in _VIEWS.items()),
    *(route for kind in TRIALS for route in routes_of(kind)),
]
pages: Routes = [
    path("activation", ActivationPage.as_view(), name="activation"),
    path("activation/telemetry", TelemetryPage.as_view(), name="telemetry"),
    path("activation/interventions", InterventionsPage.as_view(), name="interventions"),
    path("activation/low-voltage", LowVoltagePage.as_view(), name="low-voltage-groups"),
    path("tests", TestsPage.as_view(), name="tests"),
    *(
        path(f"tests/{kind}/<uuid:id>", TestPage.as_view(), {"kind": kind}, name=f"{kind}-test")
        for kind in TRIALS
    ),
]

navigation.add(navigation.Group.OPERATIONS, "Activation", "activation", order=40)
navigation.add(navigation.Group.OPERATIONS, "Tests", "tests", order=45, count=waiting_for)
