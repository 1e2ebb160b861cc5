from typing import Any
from uuid import UUID

from django import forms
from django.db.models import OuterRef, Subquery
from django.http import HttpRequest, HttpResponse

from afrr.actors import BSP_ADMINISTRATORS
from afrr.models import Delivery, Webhook
from afrr.operations import webhooks
from afrr.queries import scope
from afrr.queries.notices import kinds_for
from afrr.views.editing import EditingPage, KindsField


class WebhookForm(forms.Form):
    url = forms.CharField(label="Address", max_length=1000, help_text="A public https address.")
    kinds = KindsField(label="Notices", required=False, help_text="Tick none to get them all.")

    def __init__(self, data: Any, bsp_id: int, webhook: Webhook | None = None) -> None:
        super().__init__(data, initial=vars(webhook) if webhook else {})
        kinds: Any = self.fields["kinds"]
        kinds.offer({*kinds_for(bsp_id), *self.initial.get("kinds", [])})
        if webhook:
            self.fields["active"] = forms.BooleanField(label="Switched on", required=False)


class WebhooksPage(EditingPage):
    allow = {"GET": BSP_ADMINISTRATORS, "POST": BSP_ADMINISTRATORS}

    def get(self, request: HttpRequest) -> HttpResponse:
        return self._show()

    def post(self, request: HttpRequest) -> HttpResponse:
        form = WebhookForm(request.POST, self.actor.own_bsp_id())
        added = self.attempt(form, webhooks.add_webhook)
        return self._show(secret=added[1]) if added else self._show(form)

    def _show(self, form: WebhookForm | None = None, secret: str = "") -> HttpResponse:
        latest = Delivery.objects.filter(webhook=OuterRef("pk")).order_by("-pk").values("status")
        own = scope.visible(Webhook.objects.order_by("pk"), self.actor)
        return self.draw(
            "webhooks",
            webhooks=own.annotate(latest=Subquery(latest[:1])),
            form=form or WebhookForm(None, self.actor.own_bsp_id()),
            secret=secret,
        )


class WebhookPage(EditingPage):
    allow = {"GET": BSP_ADMINISTRATORS, "POST": BSP_ADMINISTRATORS}

    def get(self, request: HttpRequest, id: UUID) -> HttpResponse:
        webhook = self._webhook(id)
        return self._show(webhook, WebhookForm(None, webhook.bsp_id, webhook))

    def post(self, request: HttpRequest, id: UUID) -> HttpResponse:
        webhook = self._webhook(id)
        match request.POST.get("do"):
            case "test":
                webhooks.send_test(actor=self.actor, webhook=webhook)
                return self.done("A test is on its way. The log shows what comes of it.")
            case "remove":
                webhooks.remove_webhook(actor=self.actor, webhook=webhook)
                return self.done("The webhook is removed.", "webhooks")
        form = WebhookForm(request.POST, webhook.bsp_id, webhook)
        if self.attempt(form, webhooks.change_webhook, webhook=webhook):
            return self.done("The change is saved.")
        return self._show(webhook, form)

    def _webhook(self, id: UUID) -> Webhook:
        return scope.one_visible(Webhook.objects.all(), self.actor, public_id=id)

    def _show(self, webhook: Webhook, form: WebhookForm) -> HttpResponse:
        log = self.part_of(webhook.deliveries.select_related("notice").order_by("-pk"))
        waiting = any(delivery.due_at for delivery in log)
        return self.draw("webhook", webhook=webhook, form=form, page=log, waiting=waiting)
