"""What a browser may do with our pages."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django_htmx.http import HttpResponseClientRefresh

Handler = Callable[[HttpRequest], HttpResponse]

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; frame-ancestors 'none'; form-action 'self'"
)


def page_policy(get_response: Handler) -> Handler:
    # Browsers hold the redirect after a form to form-action, so single sign-on names its provider.
    policy = " ".join([_POLICY, *getattr(settings, "AFRR_FORM_TARGETS", [])])

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        signed_out = response.get("Location", "").startswith(str(settings.LOGIN_URL))
        if signed_out and "HX-Request" in request.headers:
            # Or the sign-in page would be swapped into a corner of the page that asked.
            response = HttpResponseClientRefresh()
        response.headers.setdefault("Content-Security-Policy", policy)
        if response.get("Content-Type", "").startswith("text/html"):
            response.headers.setdefault("Cache-Control", "no-store")
        return response

    return middleware
