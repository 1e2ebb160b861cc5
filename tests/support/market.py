"""A sandbox inside the test's own process, with parties, clients and the background jobs."""

from datetime import UTC, date, datetime
from itertools import count

from django.test import Client
from rest_framework.test import APIClient
from stdnum.eu import eic

from afrr import tokens
from afrr.actors import ELIA_STAFF, PLATFORM, Role
from afrr.jobs import JOBS
from afrr.models import Bsp, Contract, Notice, User
from afrr.operations.installation import found, move_clock

PASSWORD = "a-password-for-tests"


def utc(text):
    """An instant from ISO text, which is UTC unless it has an offset."""
    instant = datetime.fromisoformat(text)
    return instant.astimezone(UTC) if instant.tzinfo else instant.replace(tzinfo=UTC)


def made_up_eic(code):
    for filler in "XYZ":
        body = f"22X{code.upper()[:11]:{filler}<12}"
        if (check := eic.calc_check_digit(body)) != "-":
            return body + check
    raise ValueError(code)


def rules_of(response):
    return [error["rule"] for error in response.json()["errors"]]


class Api(APIClient):
    """Paths are relative to /api/v1, and bodies are JSON unless a content type is given."""

    default_format = "json"

    def __init__(self, secret=None):
        super().__init__()
        self.default_format = "json"
        self.secret = secret
        if secret:
            self.credentials(HTTP_AUTHORIZATION=f"Bearer {secret}")

    def generic(self, method, path, *args, **kwargs):
        if "/api/v1/" not in path:
            path = f"/api/v1{path}"
        return super().generic(method, path, *args, **kwargs)


class Market:
    def __init__(self, now="2027-03-01T06:00:00Z"):
        found(sandbox=True, stopped_at=utc(now))
        self._numbers = count(1)
        self.staff = self.user(None, *ELIA_STAFF)
        self.elia = self.api_of(self.staff)

    def bsp(self, code="alder", *, valid_from=date(2027, 1, 1), valid_until=date(2028, 12, 31)):
        bsp = Bsp.objects.create(
            code=code,
            name=f"{code.title()} Example Energy",
            eic=made_up_eic(code),
            communication_test_passed=True,
        )
        Contract.objects.create(
            bsp=bsp,
            reference=f"aFRR-{code}",
            signed_on=date(2026, 12, 1),
            valid_from=valid_from,
            valid_until=valid_until,
        )
        return bsp

    def user(self, bsp, *roles):
        email = f"person-{next(self._numbers)}@{bsp.code if bsp else 'operator'}.example"
        roles = sorted(map(str, roles or [Role.TRADER]))
        return User.objects.create_user(email, email, PASSWORD, bsp=bsp, roles=roles)

    def api(self, bsp, scope="write"):
        return Api(tokens.mint(name="test", scope=scope, bsp_id=bsp.pk)[1])

    def api_of(self, user, scope="write"):
        return Api(tokens.mint(name="test", scope=scope, user=user)[1])

    def signed_in(self, user):
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    def move_to(self, instant, running=False):
        to = utc(instant) if isinstance(instant, str) else instant
        move_clock(actor=PLATFORM, to=to, running=running)

    def run_jobs(self, *names):
        """Do what the worker would, until nothing is due."""
        jobs = [JOBS[name] for name in names or JOBS]
        for _ in range(20):
            if not (due := [job for job in jobs if job.is_due()]):
                return
            for job in due:
                job.run()
        raise AssertionError(f"Still due: {[job.name for job in due]}")

    def notices(self, bsp, kind=None):
        found = Notice.objects.filter(bsp=bsp).order_by("id")
        return list(found.filter(kind=kind) if kind else found)
