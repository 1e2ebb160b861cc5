"""The routes in which the three tests differ."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from activation.api import trial_shapes as shapes
from activation.api.common import OneBspQuery
from activation.api.trials import TrialRoute
from activation.models import AvailabilityTest, BaselineTest, PrequalificationTest
from activation.operations import baseline, prequalification
from activation.operations.availability import start_availability_test
from activation.operations.judging import judge_again
from activation.queries.trials import allowance_of, figures_at
from afrr import clock
from afrr.actors import CONTRACT_MANAGERS, READERS, TRADERS
from afrr.api.base import ApiView
from afrr.api.schema import page_of
from afrr.market_time import day_of
from afrr.queries import scope


class BaselineTestsView(TrialRoute):
    kind, allow = BaselineTest.kind, {"GET": READERS, "POST": TRADERS}

    @extend_schema(
        summary="List baseline tests",
        parameters=[shapes.TestsQuery],
        responses=page_of(shapes.BaselineTestShape),
    )
    def get(self, request: Request) -> Response:
        return self.listed()

    @extend_schema(
        summary="Request a baseline test",
        request=shapes.NewBaselineTest,
        responses={201: shapes.BaselineTestShape},
    )
    def post(self, request: Request) -> Response:
        body = self.body(shapes.NewBaselineTest)
        return self.answer(baseline.request_baseline_test(actor=self.actor, **body), 201)


class BaselineScheduleView(TrialRoute):
    kind, allow = BaselineTest.kind, {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Set the day of a baseline test",
        request=shapes.BaselineTestDay,
        responses=shapes.BaselineTestShape,
    )
    def post(self, request: Request, id: UUID) -> Response:
        test = scope.one(BaselineTest.objects.all(), public_id=id)
        body = self.body(shapes.BaselineTestDay)
        return self.answer(baseline.schedule_baseline_test(actor=self.actor, test=test, **body))


class _PrequalificationRoute(TrialRoute):
    kind = PrequalificationTest.kind

    def test(self, id: UUID) -> PrequalificationTest:
        return scope.one_visible(PrequalificationTest.objects.all(), self.actor, public_id=id)


class PrequalificationTestsView(_PrequalificationRoute):
    allow = {"GET": READERS, "POST": TRADERS}

    @extend_schema(
        summary="List prequalification tests",
        parameters=[shapes.TestsQuery],
        responses=page_of(shapes.PrequalificationTestShape),
    )
    def get(self, request: Request) -> Response:
        return self.listed()

    @extend_schema(
        summary="Request a prequalification test",
        request=shapes.NewPrequalificationTest,
        responses={201: shapes.PrequalificationTestShape},
    )
    def post(self, request: Request) -> Response:
        body = self.body(shapes.NewPrequalificationTest)
        return self.answer(prequalification.request_prequalification(actor=self.actor, **body), 201)


class PrequalificationScheduleView(_PrequalificationRoute):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Set the window of a prequalification test",
        request=shapes.PrequalificationWindow,
        responses=shapes.PrequalificationTestShape,
    )
    def post(self, request: Request, id: UUID) -> Response:
        test, body = self.test(id), self.body(shapes.PrequalificationWindow)
        prequalification.schedule_prequalification(actor=self.actor, test=test, **body)
        return self.answer(test)


class PrequalificationBidsView(_PrequalificationRoute):
    allow = {"POST": TRADERS}

    @extend_schema(
        summary="Submit the bids of a prequalification test",
        request=shapes.PrequalificationBids,
        responses=shapes.PrequalificationTestShape,
    )
    def post(self, request: Request, id: UUID) -> Response:
        test, body = self.test(id), self.body(shapes.PrequalificationBids)
        return self.answer(prequalification.submit_test_bids(actor=self.actor, test=test, **body))


class PrequalificationStartView(_PrequalificationRoute):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Start a prequalification test",
        request=None,
        responses=shapes.PrequalificationTestShape,
    )
    def post(self, request: Request, id: UUID) -> Response:
        test = self.test(id)
        return self.answer(prequalification.start_prequalification(actor=self.actor, test=test))


class AvailabilityTestsView(TrialRoute):
    kind, allow = AvailabilityTest.kind, {"GET": READERS, "POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="List availability tests",
        parameters=[shapes.TestsQuery],
        responses=page_of(shapes.AvailabilityTestShape),
    )
    def get(self, request: Request) -> Response:
        return self.listed()

    @extend_schema(
        summary="Start an availability test",
        request=shapes.NewAvailabilityTest,
        responses={201: shapes.AvailabilityTestShape},
    )
    def post(self, request: Request) -> Response:
        body = self.body(shapes.NewAvailabilityTest)
        body["bsp"] = scope.one_bsp(self.actor, body["bsp"])
        return self.answer(start_availability_test(actor=self.actor, **body), 201)


class AvailabilityReviewView(TrialRoute):
    kind, allow = AvailabilityTest.kind, {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Judge an availability test again, on later telemetry or other baselines",
        request=shapes.OtherBaselines,
        responses=shapes.AvailabilityTestShape,
    )
    def post(self, request: Request, id: UUID) -> Response:
        test = scope.one(AvailabilityTest.objects.all(), public_id=id)
        body = self.body(shapes.OtherBaselines)
        return self.answer(judge_again(actor=self.actor, test=test, **body))


class AvailabilityAllowanceView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(
        summary="Read how many availability tests a BSP has had, and may have",
        parameters=[OneBspQuery],
        responses=shapes.AvailabilityAllowance,
    )
    def get(self, request: Request) -> Response:
        now = clock.now()
        allowance = allowance_of(self.one_bsp().pk, day_of(now), figures_at(now))
        return Response(shapes.AvailabilityAllowance(allowance).data)
