"""Describing a route in the OpenAPI schema."""

from functools import cache
from typing import Any

from drf_spectacular.utils import OpenApiExample
from rest_framework import serializers

from afrr.api.fields import Shape


class ViolationShape(Shape):
    rule = serializers.CharField()
    article = serializers.CharField(allow_blank=True)
    index = serializers.IntegerField(allow_null=True)
    row = serializers.IntegerField(allow_null=True)
    field = serializers.CharField(allow_null=True)
    message = serializers.CharField()


class ProblemShape(Shape):
    title = serializers.CharField()
    status = serializers.IntegerField()
    errors = ViolationShape(many=True)  # type: ignore[assignment]
    errors_omitted = serializers.IntegerField(required=False, help_text="Past the first 1,000.")


@cache
def page_of(item: type[Shape]) -> type[Shape]:
    """The shape of a list of `item`."""
    members: dict[str, Any] = {
        "results": item(many=True),
        "next": serializers.URLField(allow_null=True),
    }
    return type(f"{item.__name__.removesuffix('Shape')}Page", (Shape,), members)


def example(name: str, body: Any) -> OpenApiExample:
    """An example of a request's body."""
    return OpenApiExample(name, body, request_only=True)
