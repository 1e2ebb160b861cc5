from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import BSP_ADMINISTRATORS
from afrr.api.base import ApiView
from afrr.api.fields import InstantField, Shape
from afrr.api.pagination import PageQuery, paged
from afrr.api.schema import example, page_of
from afrr.models import Delivery, Webhook
from afrr.operations import webhooks
from afrr.queries import scope


class NewWebhook(Shape):
    url = serializers.CharField(max_length=1000)
    kinds = serializers.ListField(
        child=serializers.SlugField(max_length=64),
        max_length=100,
        required=False,
        help_text="The kinds of notice that it gets. All if empty.",
    )


class WebhookChange(NewWebhook):
    url = serializers.CharField(max_length=1000, required=False)
    active = serializers.BooleanField(required=False)


class WebhookShape(NewWebhook):
    id = serializers.UUIDField(source="public_id")
    active = serializers.BooleanField()
    created_at = InstantField()


class AddedWebhook(WebhookShape):
    secret = serializers.CharField(help_text="The key of X-Signature. It is shown this once.")


class DeliveryAttempt(Shape):
    at = serializers.CharField()
    outcome = serializers.CharField()


class WebhookDelivery(Shape):
    id = serializers.UUIDField(source="public_id")
    notice = serializers.UUIDField(source="notice.public_id", allow_null=True)
    status = serializers.ChoiceField(Delivery.Status.values)
    created_at = InstantField()
    next_attempt_at = InstantField(source="due_at", allow_null=True)
    attempts = DeliveryAttempt(many=True)


class _WebhookRoute(ApiView):
    def webhook(self, id: UUID) -> Webhook:
        return scope.one_visible(Webhook.objects.all(), self.actor, public_id=id)


class WebhooksView(ApiView):
    allow = {"GET": BSP_ADMINISTRATORS, "POST": BSP_ADMINISTRATORS}

    @extend_schema(summary="List webhooks", parameters=[PageQuery], responses=page_of(WebhookShape))
    def get(self, request: Request) -> Response:
        own = scope.visible(Webhook.objects.all(), self.actor)
        return paged(request, own, WebhookShape().to_representation)

    @extend_schema(
        summary="Add a webhook",
        request=NewWebhook,
        responses={201: AddedWebhook},
        examples=[
            example("One kind", {"url": "https://alder.example/a", "kinds": ["cri-warning"]})
        ],
    )
    def post(self, request: Request) -> Response:
        webhook, secret = webhooks.add_webhook(actor=self.actor, **self.body(NewWebhook))
        return Response({**WebhookShape(webhook).data, "secret": secret}, status=201)


class WebhookView(_WebhookRoute):
    allow = dict.fromkeys(["GET", "PATCH", "DELETE"], BSP_ADMINISTRATORS)

    @extend_schema(summary="Read a webhook", responses=WebhookShape)
    def get(self, request: Request, id: UUID) -> Response:
        return Response(WebhookShape(self.webhook(id)).data)

    @extend_schema(summary="Change a webhook", request=WebhookChange, responses=WebhookShape)
    def patch(self, request: Request, id: UUID) -> Response:
        webhook, change = self.webhook(id), self.body(WebhookChange)
        changed = webhooks.change_webhook(actor=self.actor, webhook=webhook, **change)
        return Response(WebhookShape(changed).data)

    @extend_schema(summary="Remove a webhook", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        webhooks.remove_webhook(actor=self.actor, webhook=self.webhook(id))
        return Response(status=204)


class WebhookTestView(_WebhookRoute):
    allow = {"POST": BSP_ADMINISTRATORS}

    @extend_schema(summary="Send a test notice", request=None, responses={202: WebhookDelivery})
    def post(self, request: Request, id: UUID) -> Response:
        delivery = webhooks.send_test(actor=self.actor, webhook=self.webhook(id))
        return Response(WebhookDelivery(delivery).data, status=202)


class DeliveriesView(_WebhookRoute):
    allow = {"GET": BSP_ADMINISTRATORS}

    @extend_schema(
        summary="Read a webhook's delivery log, newest first",
        parameters=[PageQuery],
        responses=page_of(WebhookDelivery),
    )
    def get(self, request: Request, id: UUID) -> Response:
        log = self.webhook(id).deliveries.select_related("notice")
        return paged(request, log, WebhookDelivery().to_representation, newest_first=True)
