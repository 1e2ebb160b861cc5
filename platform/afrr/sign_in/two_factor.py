"""Outside a sandbox, a member of Elia's staff can do nothing until they have a second factor."""

from collections.abc import Callable

from allauth.mfa.utils import is_mfa_enabled
from django.contrib import messages
from django.http import HttpRequest, HttpResponseBase, JsonResponse
from django.shortcuts import redirect

from afrr import clock
from afrr.api.problems import PROBLEM_JSON
from afrr.models import User
from afrr.refusals import Forbidden

Handler = Callable[[HttpRequest], HttpResponseBase]
_REQUIRED = "Elia's staff must set up two-factor sign-in before anything else."
_OPEN = "/accounts/"


def require_of_staff(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path.startswith(_OPEN) or not _lacks_second_factor(request.user):
            return get_response(request)
        if request.path.startswith("/api/v1/"):
            body = Forbidden(_REQUIRED).as_json()
            return JsonResponse(body, status=403, content_type=PROBLEM_JSON)
        if not len(messages.get_messages(request)):
            messages.warning(request, _REQUIRED)
        return redirect("mfa_activate_totp")

    return middleware


def _lacks_second_factor(user: object) -> bool:
    if not isinstance(user, User) or user.bsp_id is not None:
        return False
    return not clock.read().sandbox and not is_mfa_enabled(user)
