from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import PUBLIC
from afrr.api.base import ApiView
from afrr.api.describing import openapi


class SchemaView(ApiView):
    allow = {"GET": PUBLIC}

    @extend_schema(summary="Read this OpenAPI schema", responses=OpenApiTypes.OBJECT)
    def get(self, request: Request) -> Response:
        return Response(openapi())
