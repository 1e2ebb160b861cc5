"""What every route does around its handler: limits, keys, tags and preconditions."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.db import transaction
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseNotModified
from django.urls import Resolver404, resolve
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from afrr.actors import Actor
from afrr.api import dry_runs, etags
from afrr.api.idempotency import KeyedWrite
from afrr.api.limits import count_request
from afrr.locks import Space, key_of, lock
from afrr.refusals import NotFound, Problem, Unreadable


class Frame(APIView):
    actor: Actor

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.request = self.initialize_request(request, *args, **kwargs)
        self.headers = {**self.default_response_headers, "Cache-Control": "private, no-store"}
        try:
            self.initial(self.request)
            response = self._read() if request.method in {"GET", "HEAD"} else self._write()
        except Exception as error:
            response = self.handle_exception(error)
        return self._rendered(response)

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        # A client that asks for XML or CSV must still be able to get its errors.
        return super().perform_content_negotiation(request, force=True)

    def perform_authentication(self, request: Request) -> None:
        caller: object = request.auth
        self.headers |= count_request(request, caller if isinstance(caller, Actor) else None)
        if "%00" in request.get_full_path():
            raise Unreadable("The address holds a NUL character.")

    def _handle(self, method: str) -> HttpResponseBase:
        handler: Callable[..., HttpResponseBase] = getattr(self, method.lower())
        return self._rendered(handler(self.request, **self.kwargs))

    def _rendered(self, response: Any) -> HttpResponseBase:
        final: HttpResponseBase = self.finalize_response(self.request, response)
        return final.render() if isinstance(final, Response) else final

    def _tagged(self) -> HttpResponseBase:
        response = self._handle("GET")
        if response.status_code == 200 and isinstance(response, HttpResponse):
            response.setdefault("ETag", etags.tag(response.content))
        return response

    def _read(self) -> HttpResponseBase:
        response = self._tagged()
        if etags.names(self.request.headers.get("If-None-Match", ""), response.get("ETag")):
            return HttpResponseNotModified(headers={"ETag": response["ETag"]})
        return response

    def _write(self) -> HttpResponseBase:
        dry_runs.refuse_unoffered(self)
        keyed = KeyedWrite.of(self.request._request, self.actor)
        if_match = self.request.headers.get("If-Match")
        conditional = if_match is not None
        if not (keyed or conditional or self._replaces):
            return self._handle(str(self.request.method))
        path, subject = self._subject() if conditional else (None, None)
        names = [keyed and keyed.key, path and f"{self.actor.bsp_id} {path}"]
        with transaction.atomic():
            if locks := [key_of(name) for name in names if name]:
                lock(Space.REQUEST, locks)
            if keyed and (first := keyed.first_answer()) is not None:
                return first
            try:
                if if_match is not None:
                    etags.require(if_match, subject._present_tag() if subject else None)
                response = self._apply()
            except Exception as error:
                # A refusal is an answer: it is stored, and its record commits. A crash goes on up.
                response = self._rendered(self.handle_exception(error))
            if keyed:
                keyed.remember(response)
        return response

    @property
    def _replaces(self) -> bool:
        return self.request.method in {"PUT", "PATCH"} and self.is_readable_by(self.actor)

    def _apply(self) -> HttpResponseBase:
        response = self._handle(str(self.request.method))
        if self._replaces and response.status_code < 300:
            # The operation's locks are still held, so this is the tag of what it wrote.
            with suppress(Problem):
                response["ETag"] = self._tagged()["ETag"]
        return response

    def _subject(self) -> "tuple[str, Frame] | tuple[None, None]":
        """What If-Match speaks of: this path, or for /things/{id}/verb the thing."""
        if "GET" in self.allowed_methods:
            return self.request.path, self
        above = self.request.path_info.rpartition("/")[0]
        try:
            match = resolve(above)
        except Resolver404:
            return None, None
        function: Any = match.func
        view = function.view_class(request=self.request, kwargs=match.kwargs, actor=self.actor)
        if not isinstance(view, Frame) or not view.is_readable_by(self.actor):
            return None, None
        view.headers = {}
        return above, view

    def is_readable_by(self, actor: Actor) -> bool:
        raise NotImplementedError

    def _present_tag(self) -> str | None:
        try:
            return self._tagged().get("ETag")
        except NotFound:
            return None
