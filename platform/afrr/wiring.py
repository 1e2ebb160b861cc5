"""What allauth does to an account goes into the audit trail."""

from typing import Any

from allauth.account import signals as account
from allauth.mfa import signals as two_factor
from django.dispatch import receiver
from django.http import HttpRequest

from afrr.callers import address_of
from afrr.models import User
from afrr.operations.sign_in import record_own

_ACTIONS = {
    account.user_logged_in: "person.signed-in",
    account.password_set: "person.password-changed",
    account.password_changed: "person.password-changed",
    account.password_reset: "person.password-reset",
    two_factor.authenticator_added: "person.factor-added",
    two_factor.authenticator_removed: "person.factor-removed",
}


@receiver(list(_ACTIONS))
def audit_account(signal: Any, request: HttpRequest, user: User, **_: Any) -> None:
    record_own(user, _ACTIONS[signal], address=address_of(request))
