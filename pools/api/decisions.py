from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import CONTRACT_MANAGERS
from afrr.admission import observe
from afrr.api.base import ApiView
from afrr.api.schema import example
from afrr.refusals import refuse_if
from pools.api.shapes import DryRunQuery, given
from pools.api.update_shapes import PoolApproval, PoolRejection, ReviewedUpdateShape
from pools.api.updates import reviewed
from pools.operations.decisions import approve_update, reject_update
from pools.operations.updates import require_pending
from pools.queries.review import review_of
from pools.queries.updates import update_for
from pools.rules.approval import Approval

_EXAMPLE = {
    "go_live": "2027-03-01",
    "evidence_checked": True,
    "prequalification_reference": "PQ-2026-09",
    "points": {"541000000000001012": {"zone": "Hainaut East"}},
}


class ApprovalView(ApiView):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Approve an Annex 4 update",
        description="Every rule runs again. A dry run shows the bids that would be unavailable.",
        parameters=[DryRunQuery],
        request=PoolApproval,
        responses=ReviewedUpdateShape,
        examples=[example("A new battery", _EXAMPLE)],
    )
    def post(self, request: Request, id: UUID) -> Response:
        update, body = update_for(self.actor, id), given(self.body(PoolApproval))
        details = {ean: given(each) for ean, each in body.pop("points", {}).items()}
        approval = Approval(**body, details=details)
        if self.query(DryRunQuery)["dry_run"]:
            require_pending(update)
            review = review_of(update, observe(), approval)
            refuse_if(review.violations, "The pool was not changed")
            return Response(reviewed(update, review))
        return Response(
            reviewed(approve_update(actor=self.actor, update=update, approval=approval))
        )


class RejectionView(ApiView):
    allow = {"POST": CONTRACT_MANAGERS}

    @extend_schema(
        summary="Reject an Annex 4 update", request=PoolRejection, responses=ReviewedUpdateShape
    )
    def post(self, request: Request, id: UUID) -> Response:
        update, body = update_for(self.actor, id), self.body(PoolRejection)
        return Response(reviewed(reject_update(actor=self.actor, update=update, **body)))
