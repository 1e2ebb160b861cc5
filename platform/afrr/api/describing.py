"""The OpenAPI schema: each view describes its own part, and the frame's part is added here."""

import re
from functools import cache
from typing import Any

from django.apps import apps
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema

from afrr.actors import PUBLIC
from afrr.api.idempotency import LONGEST_KEY
from afrr.api.problems import PROBLEM_JSON
from afrr.api.schema import ProblemShape

_ALWAYS = {
    "400": "The request cannot be read.",
    "401": "The token is missing, unknown, expired or revoked.",
    "403": "The caller's role, scope or address does not allow this.",
    "404": "There is no such thing, or it is another BSP's.",
    "409": "It is in the wrong state, or the Idempotency-Key was used for another request.",
    "413": "It is past a limit of size.",
    "429": "Too many requests. Wait for the seconds in Retry-After.",
    "503": "The database is away. Send it again, with the same Idempotency-Key.",
}
_WRITES = {
    "412": "It has changed since the ETag in If-Match.",
    "422": "Market rules were broken. Nothing was saved.",
}


def _header(name: str, description: str, **limits: int) -> dict[str, Any]:
    schema = {"type": "string", **limits}
    return {"in": "header", "name": name, "description": description, "schema": schema}


_WRITE_HEADERS = [
    _header(
        "Idempotency-Key",
        "A repeat under this key gets the first answer, for 24 hours.",
        minLength=1,
        maxLength=LONGEST_KEY,
    ),
    _header("If-Match", "The ETag of a GET. The write is refused if that has changed since."),
]
_READ_HEADERS = [_header("If-None-Match", "The ETag of an earlier answer.")]


class RouteSchema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        if (operation := super().get_operation(*args, **kwargs)) is None:
            return None
        reads = self.method == "GET"
        parameters = operation.setdefault("parameters", [])
        named = {parameter["name"] for parameter in parameters}
        headers = _READ_HEADERS if reads else _WRITE_HEADERS
        parameters += [header for header in headers if header["name"] not in named]
        responses = operation["responses"]
        problem = {"schema": self.resolve_serializer(ProblemShape(), "response").ref}
        for status, meaning in (_ALWAYS if reads else _ALWAYS | _WRITES).items():
            described = responses.setdefault(status, {})
            described["description"] = described.get("description") or meaning
            described.setdefault("content", {})[PROBLEM_JSON] = problem
        if reads:
            responses["304"] = {"description": "It is as it was at the ETag in If-None-Match."}
        operation["responses"] = dict(sorted(responses.items()))
        who = "anyone" if self._roles is PUBLIC else ", ".join(sorted(self._roles))
        operation["description"] = f"{operation.get('description', '')}\n\nFor: {who}.".strip()
        return operation

    @property
    def _roles(self) -> Any:
        view: Any = self.view
        return view.allow[self.method]

    def get_auth(self) -> list[dict[str, Any]]:
        return [{}] if self._roles is PUBLIC else [{"token": []}]

    def get_description(self) -> str:  # type: ignore[override]
        return getattr(self.view, self.method.lower()).__doc__ or ""

    def get_operation_id(self) -> str:
        words = re.findall(r"[a-z0-9]+", self.path.removeprefix("/api/v1").lower())
        return "_".join([self.method.lower(), *words])

    def get_tags(self) -> list[str]:
        app = apps.get_containing_app_config(type(self.view).__module__)
        return [str(app.verbose_name)] if app else []

    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        return type(serializer).__name__.removesuffix("Shape").lstrip("_")

    def _map_serializer_field(self, *args: Any, **kwargs: Any) -> Any:
        """Any JSON or null comes as a oneOf, which null would fail by matching both."""
        mapping: Any = super()._map_serializer_field
        schema = mapping(*args, **kwargs)
        if schema and {} in schema.get("oneOf", []):
            del schema["oneOf"]
        return schema

    def _is_list_view(self, serializer: Any = None) -> bool:
        """A list is described by `page_of`, never guessed from its path."""
        return bool(getattr(serializer, "many", False))


@cache
def openapi() -> dict[str, Any]:
    generator: Any = SchemaGenerator
    return dict(generator().get_schema(public=True))
