"""Errors that no view answered. Under /api they are problem+json like all the others."""

from django.core.exceptions import DisallowedHost, RequestDataTooBig
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views import defaults

from afrr_site.logs import request_id

_RETRY = "It may or may not have been saved: send it again with the same Idempotency-Key."


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        title = "This host name is not served here. See AFRR_PUBLIC_URL and AFRR_ALLOWED_HOSTS."
        return _problem(400, title) if _is_api(request) else _plain(400, title)
    if isinstance(exception, RequestDataTooBig):
        title = "The request is larger than 50 MB."
        return _problem(413, title) if _is_api(request) else _plain(413, title)
    if _is_api(request):
        return _problem(400, "The request cannot be read.")
    return defaults.bad_request(request, exception)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if not _is_api(request):
        return defaults.page_not_found(request, exception)
    hint = "Routes have no trailing slash." if request.path.endswith("/") else ""
    return _problem(404, f"There is no such route. {hint}".strip())


def server_error(request: HttpRequest) -> HttpResponse:
    if not _is_api(request):
        return defaults.server_error(request)
    return _problem(500, f"The platform failed on request {request_id.get()}. {_RETRY}")


def unavailable(request: HttpRequest) -> HttpResponse:
    away = "The database is away or busy."
    if _is_api(request):
        response = _problem(503, away if request.method == "GET" else f"{away} {_RETRY}")
    else:
        response = _plain(503, f"{away} Reload in a moment, and check what you last sent.")
    response["Retry-After"] = "1"
    return response


def _is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def _problem(status: int, title: str) -> HttpResponse:
    body = {"title": title, "status": status, "errors": []}
    return JsonResponse(body, status=status, content_type="application/problem+json")


def _plain(status: int, text: str) -> HttpResponse:
    return HttpResponse(text, status=status, content_type="text/plain; charset=utf-8")
