"""Every error of the API is application/problem+json."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import Http404
from rest_framework import exceptions
from rest_framework.response import Response

from afrr.refusals import NotFound, Problem, TooLarge, Unreadable, Violation, unreadable
from afrr.transport import CutShort

PROBLEM_JSON = "application/problem+json"


def answer_problem(error: Exception, context: dict[str, Any]) -> Response | None:
    headers = {}
    if isinstance(error, exceptions.ValidationError):
        error = Unreadable("The request cannot be read; nothing was saved", [*_walk(error.detail)])
    elif isinstance(error, Http404):
        error = NotFound("There is no such thing.")
    elif isinstance(error, RequestDataTooBig):
        error = TooLarge("The request is larger than 50 MB.")
    elif isinstance(error, TooManyFieldsSent | TooManyFilesSent):
        error = TooLarge("The request has too many fields.")
    elif isinstance(error, CutShort):
        error = Unreadable(str(error))
    elif isinstance(error, RecursionError):
        error = Unreadable("The body is nested too deeply.")
    if isinstance(error, Problem):
        body = error.as_json()
    elif isinstance(error, exceptions.APIException):
        body = {"title": str(error.detail), "status": error.status_code, "errors": []}
        if challenge := getattr(error, "auth_header", None):
            headers["WWW-Authenticate"] = challenge
        if wait := getattr(error, "wait", None):
            headers["Retry-After"] = str(wait)
    else:
        return None
    return Response(body, status=body["status"], headers=headers, content_type=PROBLEM_JSON)


def _walk(detail: Any, path: str = "", index: int | None = None) -> Iterator[Violation]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            if isinstance(key, int):
                yield from _walk(inner, path, key if index is None else index)
            else:
                named = path if key == "non_field_errors" else f"{path}.{key}".lstrip(".")
                yield from _walk(inner, named, index)
    elif isinstance(detail, list):
        for place, inner in enumerate(detail):
            nested = index is None and not isinstance(inner, str)
            yield from _walk(inner, path, place if nested else index)
    else:
        message = f"{path}: {detail}" if path else str(detail)
        yield unreadable(message, index=index, field=path or None)
