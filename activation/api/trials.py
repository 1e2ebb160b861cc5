"""The routes that all three tests have."""

from typing import ClassVar
from uuid import UUID

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from activation.api.common import Period, ReasonBody
from activation.api.setpoints import TraceStep, trace_steps
from activation.api.trial_shapes import SHAPES, TestsQuery
from activation.models import AvailabilityTest, Trial
from activation.operations.judging import judge_test
from activation.operations.trials import cancel_test
from activation.queries.trials import TRIALS, trace_of
from afrr.actors import CONTRACT_MANAGERS, READERS, TRADERS
from afrr.api.base import ApiView
from afrr.api.pagination import PageQuery, paged, paged_list
from afrr.api.schema import page_of
from afrr.queries import scope
from afrr.routing import Routes


class TrialRoute(ApiView):
    kind: ClassVar[str]

    def answer(self, test: Trial, status: int = 200) -> Response:
        return Response(SHAPES[self.kind](test).data, status=status)

    def listed(self) -> Response:
        query = self.query(TestsQuery)
        rows = TRIALS[self.kind]._default_manager.select_related("bsp")
        own = scope.visible(rows, self.actor, query.get("bsp"))
        own = own.filter(status=query["status"]) if "status" in query else own
        return paged(self.request, own, SHAPES[self.kind]().to_representation, newest_first=True)

    def test(self, id: UUID) -> Trial:
        return scope.one_visible(TRIALS[self.kind]._default_manager.all(), self.actor, public_id=id)


def routes_of(name: str) -> Routes:
    shape = SHAPES[name]
    cancellers = CONTRACT_MANAGERS if name == AvailabilityTest.kind else CONTRACT_MANAGERS | TRADERS

    class Route(TrialRoute):
        kind = name

    class One(Route):
        allow = {"GET": READERS}

        @extend_schema(summary=f"Read one {name} test", responses=shape)
        def get(self, request: Request, id: UUID) -> Response:
            return self.answer(self.test(id))

    class Steps(Route):
        allow = {"GET": READERS}

        @extend_schema(
            summary=f"List what one {name} test asks, and what was supplied",
            parameters=[PageQuery],
            responses=page_of(TraceStep),
        )
        def get(self, request: Request, id: UUID) -> Response:
            test = self.test(id)
            if (trace := trace_of(test)) is None:
                return paged_list(request, [], str)
            one_way = test.direction if isinstance(test, AvailabilityTest) else None
            return trace_steps(request, Period(*test.period), trace, unbounded=one_way)

    class Cancel(Route):
        allow = {"POST": cancellers}

        @extend_schema(summary=f"Cancel one {name} test", request=ReasonBody, responses=shape)
        def post(self, request: Request, id: UUID) -> Response:
            test = self.test(id)
            return self.answer(cancel_test(actor=self.actor, test=test, **self.body(ReasonBody)))

    class Judge(Route):
        allow = {"POST": CONTRACT_MANAGERS}

        @extend_schema(
            summary=f"Judge one {name} test without waiting for late telemetry",
            request=None,
            responses=shape,
        )
        def post(self, request: Request, id: UUID) -> Response:
            return self.answer(judge_test(actor=self.actor, test=self.test(id)))

    one = f"{name}-tests/<uuid:id>"
    return [
        path(one, One.as_view(), name=f"{name}-test"),
        path(f"{one}/steps", Steps.as_view(), name=f"{name}-test-steps"),
        path(f"{one}/cancel", Cancel.as_view(), name=f"{name}-test-cancel"),
        path(f"{one}/judge", Judge.as_view(), name=f"{name}-test-judge"),
    ]
