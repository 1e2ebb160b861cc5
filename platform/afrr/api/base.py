"""The base of every API route."""

from collections.abc import Mapping
from typing import Any, ClassVar

from rest_framework.exceptions import MethodNotAllowed, NotAuthenticated
from rest_framework.request import Request

from afrr.actors import PUBLIC, Actor, Roles
from afrr.api.bodies import json_of
from afrr.api.fields import Shape
from afrr.api.frame import Frame
from afrr.models import Bsp
from afrr.queries import scope
from afrr.uploads import Upload, upload_of


class ApiView(Frame):
    allow: ClassVar[Mapping[str, Roles]] = {}
    """The roles for each method. A method that is not named here is refused."""

    def check_permissions(self, request: Request) -> None:
        method = "GET" if request.method == "HEAD" else str(request.method)
        roles = self.allow.get(method)
        if roles is None:
            raise MethodNotAllowed(method)
        if roles is PUBLIC:
            return
        actor: object = request.auth
        if not isinstance(actor, Actor):
            raise NotAuthenticated("Send a token: Authorization: Bearer TOKEN.")
        actor.require(roles, to_write=method != "GET")
        self.actor = actor

    def is_readable_by(self, actor: Actor) -> bool:
        roles = self.allow.get("GET")
        return roles is not None and (roles is PUBLIC or actor.has(roles))

    @property
    def allowed_methods(self) -> list[str]:
        return [*self.allow, *(["HEAD"] if "GET" in self.allow else [])]

    def body(self, shape: type[Shape]) -> dict[str, Any]:
        return _read(shape, json_of(self.request._request))

    def query(self, shape: type[Shape]) -> dict[str, Any]:
        return _read(shape, self.request.query_params.dict())

    def upload(self) -> Upload:
        return upload_of(self.request._request)

    def chosen_bsp(self) -> Bsp | None:
        return scope.chosen_bsp(self.actor, self.request.query_params.get("bsp"))

    def one_bsp(self) -> Bsp:
        return scope.one_bsp(self.actor, self.request.query_params.get("bsp"))


def _read(shape: type[Shape], data: Any) -> dict[str, Any]:
    serializer = shape(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
