"""Notices, and the caller's own account."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import READERS, SIGNED_IN
from afrr.api.base import ApiView
from afrr.api.fields import InstantField, Shape
from afrr.api.pagination import PageQuery, Window
from afrr.models import Bsp, Notice, User
from afrr.operations import notices
from afrr.queries.access import person_of
from afrr.queries.notices import EVERY_KIND, is_unread_by, notices_of


class NoticeQuery(PageQuery):
    bsp = serializers.CharField(required=False, help_text="For Elia: that BSP's, not Elia's own.")
    kind = serializers.CharField(required=False)
    unread = serializers.BooleanField(default=False, help_text="For a person: only those unread.")


class NoticeShape(Shape):
    id = serializers.UUIDField(source="public_id")
    kind = serializers.CharField()
    created_at = InstantField()
    message = serializers.CharField()
    data = serializers.DictField()  # type: ignore[assignment]
    link = serializers.CharField(allow_blank=True, help_text="The page that deals with it.")
    unread = serializers.BooleanField(allow_null=True, help_text="Null for a BSP's token.")


class NoticePage(Shape):
    results = NoticeShape(many=True)
    next = serializers.URLField(allow_null=True)
    cursor = serializers.CharField(help_text="Send it as ?cursor= to get all that comes later.")


class ReadMarks(Shape):
    ids = serializers.ListField(
        child=serializers.UUIDField(), required=False, max_length=10_000, help_text="Default: all."
    )


class MailChoice(Shape):
    mail_kinds = serializers.ListField(
        child=serializers.SlugField(max_length=64), max_length=100, default=list
    )
    mail_all = serializers.BooleanField(default=False, help_text="Every kind, also future ones.")


class CallerShape(MailChoice):
    name = serializers.CharField()
    bsp = serializers.CharField(allow_null=True)
    roles = serializers.ListField(child=serializers.CharField())
    read_only = serializers.BooleanField()  # type: ignore[assignment]


class NoticesView(ApiView):
    allow = {"GET": READERS}

    @extend_schema(summary="Follow notices", parameters=[NoticeQuery], responses=NoticePage)
    def get(self, request: Request) -> Response:
        """Oldest first. A program that keeps the last `cursor` gets every notice, once."""
        query, window, bsp = self.query(NoticeQuery), Window(request), self.chosen_bsp()
        bsp_id = bsp.pk if bsp else None
        notices.place_notices(bsp_id)
        rows = notices_of(bsp_id).filter(position__gt=window.after or 0).order_by("position")
        if "kind" in query:
            rows = rows.filter(kind=query["kind"])
        if bsp_id == self.actor.bsp_id and self.actor.user_id is not None:
            unread = is_unread_by(person_of(self.actor))
            rows = (rows.filter(unread) if query["unread"] else rows).annotate(unread=unread)
        found: list[Notice] = list(rows[: window.limit + 1])
        response = window.answer(found, lambda row: row.position, NoticeShape().to_representation)
        shown = found[: window.limit]
        response.data["cursor"] = window.cursor_at(shown[-1].position if shown else window.after)
        return response


class ReadView(ApiView):
    allow = {"POST": READERS}

    @extend_schema(summary="Mark notices as read", request=ReadMarks, responses={204: None})
    def post(self, request: Request) -> Response:
        if (ids := self.body(ReadMarks).get("ids")) is None:
            notices.mark_all_read(actor=self.actor)
        else:
            notices.mark_read(actor=self.actor, ids=ids)
        return Response(status=204)


class MeView(ApiView):
    allow = {"GET": SIGNED_IN, "PUT": SIGNED_IN}

    @extend_schema(summary="Ask who you are", responses=CallerShape)
    def get(self, request: Request) -> Response:
        actor = self.actor
        person = User.objects.filter(pk=actor.user_id or 0).first()
        kinds = person.mail_kinds if person else []
        caller: dict[str, Any] = {
            "name": actor.name,
            "bsp": None if actor.is_elia else Bsp.objects.get(pk=actor.own_bsp_id()).code,
            "roles": sorted(actor.roles),
            "read_only": actor.read_only,
            "mail_all": EVERY_KIND in kinds,
            "mail_kinds": [kind for kind in kinds if kind != EVERY_KIND],
        }
        return Response(caller)

    @extend_schema(
        summary="Choose which notices are mailed to you", request=MailChoice, responses=CallerShape
    )
    def put(self, request: Request) -> Response:
        choice = self.body(MailChoice)
        kinds = [EVERY_KIND] if choice["mail_all"] else choice["mail_kinds"]
        notices.choose_mail(actor=self.actor, kinds=kinds)
        return self.get(request)
