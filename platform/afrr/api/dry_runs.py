"""A write that was asked as a dry run must never be saved because the wish went unread."""

import re
from typing import Any

from rest_framework.views import APIView

from afrr.refusals import Unreadable

_SPELLINGS = re.compile(r"dry[-_ ]?run", re.IGNORECASE)


def refuse_unoffered(view: APIView) -> None:
    query = view.request.query_params
    for name in filter(_SPELLINGS.fullmatch, query):
        if query[name].lower() in {"false", "0"}:
            continue
        if not _is_offered(view):
            raise Unreadable("This route has no dry run; nothing was saved.")
        if name != "dry_run":
            raise Unreadable(f"Write {name} as dry_run; nothing was saved.")


def _is_offered(view: APIView) -> bool:
    """Going by the query parameters that the route's `@extend_schema` names."""
    method = str(view.request.method)
    described: Any = getattr(view, method.lower()).kwargs["schema"]()
    described.view, described.method = view, method
    shapes = described.get_override_parameters()
    return any("dry_run" in getattr(shape, "_declared_fields", ()) for shape in shapes)
