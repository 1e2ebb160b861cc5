"""JSON in and out."""

import json
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NoReturn

from django.http import HttpRequest
from rest_framework.renderers import JSONRenderer

from afrr.refusals import Unreadable


def json_of(request: HttpRequest) -> Any:
    """The body as JSON, whatever its content type says. A number keeps all its digits."""
    if request.content_type == "multipart/form-data":
        raise Unreadable("This route takes JSON, not a form.")
    try:
        return json.loads(request.body or b"{}", parse_float=Decimal, parse_constant=_no_number)
    except (ValueError, ArithmeticError) as error:
        cause = error if isinstance(error, ValueError) else "a number is out of all range"
        raise Unreadable(f"The body is not JSON: {cause}") from None


def _no_number(name: str) -> NoReturn:
    raise ValueError(f"{name} is not a number")


class Renderer(JSONRenderer):
    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> bytes:
        try:
            return bytes(super().render(data))
        except UnicodeEncodeError:
            # An error may quote half of a surrogate pair, which UTF-8 cannot hold.
            return json.dumps(data, cls=self.encoder_class).encode()
