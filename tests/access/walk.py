"""Sending one case as everyone who should not get through, and as the one who should."""

from django.conf import settings
from django.utils.html import strip_tags

from afrr import tokens
from afrr.actors import Role
from tests.access.cases import Kind
from tests.access.changes import undone
from tests.access.world import Caller


class Walk:
    def __init__(self, world):
        self.world = world
        person, market = world.person, world.market
        self.owner = person("the owner", world.owner_admin)
        self.staff = person("Elia", market.staff)
        self.stranger = person("another BSP", world.stranger_admin)
        self.viewer = person("the owner's viewer", (world.owner, Role.VIEWER))
        self.auditor = person("Elia's auditor", (None, Role.AUDITOR))
        self.administrator = person("Elia's administrator", (None, Role.ELIA_ADMINISTRATOR))
        self.nobody = Caller("nobody")
        self.readers = [
            Caller(f"a read-only token of {name}", tokens.mint(name="r", scope="read", **holder)[1])
            for name, holder in [
                ("the owner", {"bsp_id": world.owner.pk}),
                ("Elia", {"user": market.staff}),
            ]
        ]

    def faults(self, case):
        """Every way in which the route does not do what its case says."""
        if case.kind is Kind.PUBLIC:
            yield from self._served(case, self.nobody, shows=False)
            yield from self._kept_apart(case, self.nobody)
            yield from self._kept_apart(case, self.stranger[case.is_api])
            return
        rightful = self.staff if case.kind is Kind.ELIA else self.owner
        yield from self._served(case, rightful[case.is_api], shows=case.shows and not case.writes)
        yield from self._refused(case, self.nobody, 401 if case.is_api else "login")
        yield from self._as_another_bsp(case)
        yield from self._as_readers(case)
        yield from self._as_elia(case)

    def _as_another_bsp(self, case):
        stranger = self.stranger[case.is_api]
        if case.kind is Kind.ELIA:
            yield from self._refused(case, stranger, 403)
            yield from self._refused(case, self.owner[case.is_api], 403)
        elif case.kind is Kind.OWN:
            yield from self._refused(case, stranger, 403, 404)
        else:
            named = f"{case.url}{'&' if '?' in case.url else '?'}bsp={self.world.owner.code}"
            yield from self._kept_apart(case, stranger)
            yield from self._kept_apart(case, stranger, named)

    def _as_readers(self, case):
        if not case.is_api:
            yield from self._refused(case, self.readers[0], "login")
        elif case.writes:
            for reader in self.readers:
                yield from self._refused(case, reader, 403)
        elif case.kind is Kind.ELIA:
            yield from self._refused(case, self.readers[0], 403)
        else:
            yield from self._kept_apart(case, self.readers[0], may_see=True)

    def _as_elia(self, case):
        if case.writes and case.kind is not Kind.PERSONAL:
            yield from self._refused(case, self.viewer[case.is_api], 403)
            yield from self._refused(case, self.auditor[case.is_api], 403)
            if not case.administrator:
                for_staff = case.kind is Kind.ELIA or case.with_elia
                outsider = self.administrator if for_staff else self.staff
                yield from self._refused(case, outsider[case.is_api], 403)
        elif not case.administrator and not case.writes:
            yield from self._kept_apart(case, self.administrator[case.is_api])

    def _send(self, case, caller, url=None):
        with undone() as changes:
            try:
                response = caller.send(case, url)
            except Exception as error:
                error.add_note(f"{case.request}, as {caller.name}")
                raise
            seen = self.world.secrets_in(case, response)
        to_login = response.get("Location", "").startswith(f"{settings.LOGIN_URL}?next=")
        return "login" if to_login else response.status_code, seen, changes, response

    def _served(self, case, caller, shows):
        status, seen, _, response = self._send(case, caller)
        if status not in ([case.status] if case.status else range(200, 400)):
            yield f"{caller.name} is not served: {status} {_gist(response)}"
        elif shows and not seen:
            yield f"{caller.name} sees no secret, so a leak would go unnoticed"

    def _refused(self, case, caller, *statuses):
        status, seen, changes, _ = self._send(case, caller)
        if status not in statuses:
            yield f"{caller.name} gets {status}, not {statuses}"
        if seen:
            yield f"{caller.name} sees {seen}"
        if changes:
            yield f"{caller.name} changes {sorted({table for table, _, _ in changes})}"

    def _kept_apart(self, case, caller, url=None, may_see=False):
        status, seen, changes, _ = self._send(case, caller, url)
        if status == 503:
            yield f"{caller.name} breaks a query"
        if seen and not may_see:
            yield f"{caller.name} sees {seen}"
        harmed = {table for table, row, new in changes if self._is_harm(table, row, new)}
        if harmed and case.writes:
            yield f"{caller.name} changes the owner's rows in {sorted(harmed)}"

    def _is_harm(self, table, row, new):
        """A new row of the owner's, or a changed one that is not plainly the stranger's."""
        if new:
            return row.get("bsp_id") == self.world.owner.pk
        return row.get("bsp_id") != self.world.stranger.pk


def _gist(response):
    text = response.getvalue().decode(errors="replace")
    return " ".join(strip_tags(text.rpartition("<h1")[2]).split())[:400]
