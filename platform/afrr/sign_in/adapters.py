"""Where this platform departs from allauth's defaults."""

import time
from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.authentication import get_authentication_records
from allauth.core.exceptions import ImmediateHttpResponse
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.utils import is_mfa_enabled
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.http import HttpRequest
from django.shortcuts import render
from django.utils.http import urlsafe_base64_decode, urlsafe_base64_encode

from afrr.callers import address_of
from afrr.models import User
from afrr.operations.mail import queue_mail
from afrr.operations.sign_in import record_single_sign_on
from afrr.sealing import seal, unseal

_FRESH_SECONDS = 300


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    error_messages = {
        **DefaultAccountAdapter.error_messages,
        "username_password_mismatch": "That e-mail address and password do not go together.",
        "too_many_login_attempts": "Too many failed attempts. Try again in five minutes.",
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_reauthentication_required(self, *, app: str, **more: Any) -> bool:
        """Not just after signing in, nor of one who has only single sign-on to prove it with."""
        user, signed_in = (
            self.request.user,
            get_authentication_records(self.request, self.request.user),
        )
        if signed_in and time.time() - signed_in[-1]["at"] < _FRESH_SECONDS:
            return False
        can_prove = user.has_usable_password() or is_mfa_enabled(user)
        return bool(can_prove and super().is_reauthentication_required(app=app, **more))

    def get_client_ip(self, request: HttpRequest) -> str:
        return address_of(request)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        message = self.render_mail(template_prefix, email, context)
        queue_mail(email, message.subject, message.body)


class SingleSignOnAdapter(DefaultSocialAccountAdapter):  # type: ignore[misc]
    def pre_social_login(self, request: HttpRequest, sociallogin: Any) -> None:
        """The provider only proves who someone is. They must have been invited here."""
        if sociallogin.is_existing:
            return
        proven = [each.email.lower() for each in sociallogin.email_addresses if each.verified]
        user = User.objects.filter(username__in=proven, is_active=True).first()
        if user is None or request.user.is_authenticated:
            raise ImmediateHttpResponse(render(request, "account/not_invited.html", status=403))
        record_single_sign_on(user)
        sociallogin.user = user
        sociallogin.account.user = user
        sociallogin.account.save()


class TwoFactorAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    def encrypt(self, text: str) -> str:
        return urlsafe_base64_encode(seal(text.encode(), "two-factor"))

    def decrypt(self, encrypted_text: str) -> str:
        return unseal(urlsafe_base64_decode(encrypted_text), "two-factor").decode()
