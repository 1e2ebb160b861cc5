"""Lists are {"results": [...], "next": URL or null}, by cursor."""

import json
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.utils.http import urlsafe_base64_decode, urlsafe_base64_encode
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from afrr.api.fields import Shape
from afrr.refusals import Unreadable
from afrr.sealing import BrokenSeal, seal, unseal

T = TypeVar("T")
M = TypeVar("M", bound=Model)


class PageQuery(Shape):
    """The base of every list's query string."""

    limit = serializers.IntegerField(min_value=1, max_value=10_000, default=1000)
    cursor = serializers.CharField(required=False)


class Window:
    """The part of a list that a request asks for: `limit` items past the key `after`."""

    def __init__(self, request: Request) -> None:
        query = PageQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        self._url = request.build_absolute_uri()
        self._purpose = f"cursor {request.path}"
        self.limit: int = query.validated_data["limit"]
        self.after: Any = None
        if cursor := query.validated_data.get("cursor"):
            try:
                self.after = json.loads(unseal(urlsafe_base64_decode(cursor), self._purpose))
            except (BrokenSeal, ValueError):
                raise Unreadable("The cursor is not one that this list gave out.") from None

    def cursor_at(self, key: Any) -> str:
        """Encrypted and padded, as a row's number would tell how busy the other BSPs are."""
        return urlsafe_base64_encode(seal(json.dumps(key).ljust(19).encode(), self._purpose))

    def answer(
        self, found: Sequence[T], key: Callable[[T], Any], present: Callable[[T], Any]
    ) -> Response:
        """`found` holds up to `limit` + 1 items; the extra one says that there are more."""
        shown = found[: self.limit]
        following = None
        if len(found) > self.limit:
            following = replace_query_param(self._url, "cursor", self.cursor_at(key(shown[-1])))
        return Response({"results": [present(item) for item in shown], "next": following})


def paged(
    request: Request, rows: QuerySet[M], present: Callable[[M], Any], *, newest_first: bool = False
) -> Response:
    """A table with a whole-number key, in the order of that key."""
    window = Window(request)
    if window.after is not None:
        rows = rows.filter(**{"pk__lt" if newest_first else "pk__gt": window.after})
    found = list(rows.order_by("-pk" if newest_first else "pk")[: window.limit + 1])
    return window.answer(found, lambda row: row.pk, present)


def paged_list(request: Request, items: Sequence[T], present: Callable[[T], Any]) -> Response:
    """A short list that is worked out whole, in a fixed order."""
    window = Window(request)
    first = 0 if window.after is None else window.after + 1
    found = list(enumerate(items))[first : first + window.limit + 1]
    return window.answer(found, lambda pair: pair[0], lambda pair: present(pair[1]))
