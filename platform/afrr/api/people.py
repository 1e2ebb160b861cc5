"""The people of a BSP, under /bsps/{code}/users, and those of Elia, under /staff."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import AUDITORS, ELIA_ADMINISTRATORS, Role
from afrr.api.base import ApiView
from afrr.api.fields import InstantField, Shape
from afrr.api.pagination import PageQuery, paged
from afrr.api.schema import example, page_of
from afrr.models import Bsp, User
from afrr.operations import people
from afrr.operations.sign_in import reset_two_factor
from afrr.queries import scope
from afrr.queries.access import ADMINISTRATORS, OVERSEERS, people_of

_ROLES = [str(role) for role in Role if role is not Role.CONTROLLER]


class RoleChoice(Shape):
    role = serializers.ChoiceField(_ROLES, required=False)
    roles = serializers.ListField(
        child=serializers.ChoiceField(_ROLES),
        required=False,
        help_text="In place of `role`, as Elia's staff can hold several.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if "role" in attrs:
            attrs["roles"] = [attrs.pop("role"), *attrs.get("roles", [])]
        return attrs


class NewPerson(RoleChoice):
    email = serializers.EmailField(max_length=150)


class PersonChange(RoleChoice):
    active = serializers.BooleanField(required=False)


class PersonShape(Shape):
    id = serializers.UUIDField(source="public_id")
    email = serializers.CharField(allow_blank=True)
    bsp = serializers.CharField(source="bsp.code", allow_null=True)
    roles = serializers.ListField(child=serializers.ChoiceField(_ROLES))
    status = serializers.CharField(help_text="invited, active or deactivated")
    last_login = InstantField(allow_null=True)


class InvitedPerson(PersonShape):
    link = serializers.CharField(help_text="Sets the password, once. It is mailed as well.")
    link_expires_at = InstantField()


class _PeopleRoute(ApiView):
    def party(self) -> Bsp | None:
        return scope.one_bsp(self.actor, self.kwargs["code"]) if "code" in self.kwargs else None

    def person(self) -> User:
        return scope.one(people_of(self.party()), public_id=self.kwargs["id"])

    def origin(self) -> str:
        return self.request.build_absolute_uri("/")


def _invited(invited: people.Invited) -> Response:
    expiry = InstantField().to_representation(invited.expires_at)
    body = {**PersonShape(invited.user).data, "link": invited.link, "link_expires_at": expiry}
    return Response(body, status=201)


class PeopleView(_PeopleRoute):
    allow = {"GET": OVERSEERS, "POST": ADMINISTRATORS}

    @extend_schema(summary="List people", parameters=[PageQuery], responses=page_of(PersonShape))
    def get(self, request: Request, code: str = "") -> Response:
        return paged(request, people_of(self.party()), lambda user: PersonShape(user).data)

    @extend_schema(
        summary="Invite a person",
        request=NewPerson,
        responses={201: InvitedPerson},
        examples=[
            example("At a BSP", {"email": "trader@alder.example", "role": "trader"}),
            example("At Elia", {"email": "desk@operator.example", "roles": ["dispatcher"]}),
        ],
    )
    def post(self, request: Request, code: str = "") -> Response:
        bsp, new = self.party(), {"roles": [], **self.body(NewPerson)}
        return _invited(people.invite(actor=self.actor, bsp=bsp, origin=self.origin(), **new))


class PersonView(_PeopleRoute):
    allow = {"GET": OVERSEERS, "PATCH": ADMINISTRATORS}

    @extend_schema(summary="Read a person", responses=PersonShape)
    def get(self, request: Request, id: UUID, code: str = "") -> Response:
        return Response(PersonShape(self.person()).data)

    @extend_schema(
        summary="Change a person's roles, or deactivate them",
        request=PersonChange,
        responses=PersonShape,
    )
    def patch(self, request: Request, id: UUID, code: str = "") -> Response:
        user = people.change_person(actor=self.actor, user=self.person(), **self.body(PersonChange))
        return Response(PersonShape(user).data)


class InvitationView(_PeopleRoute):
    allow = {"POST": ADMINISTRATORS}

    @extend_schema(summary="Renew an invitation", request=None, responses={201: InvitedPerson})
    def post(self, request: Request, id: UUID, code: str = "") -> Response:
        user = self.person()
        return _invited(people.invite_again(actor=self.actor, user=user, origin=self.origin()))


class TwoFactorView(_PeopleRoute):
    allow = {"DELETE": ADMINISTRATORS}

    @extend_schema(summary="Remove a person's lost second factor", responses={204: None})
    def delete(self, request: Request, id: UUID, code: str = "") -> Response:
        reset_two_factor(actor=self.actor, user=self.person())
        return Response(status=204)


class StaffTwoFactorView(TwoFactorView):
    allow = {"DELETE": ELIA_ADMINISTRATORS}


class StaffView(PeopleView):
    allow = {"GET": ELIA_ADMINISTRATORS | AUDITORS, "POST": ELIA_ADMINISTRATORS}


class StaffMemberView(PersonView):
    allow = {"GET": ELIA_ADMINISTRATORS | AUDITORS, "PATCH": ELIA_ADMINISTRATORS}


class StaffInvitationView(InvitationView):
    allow = {"POST": ELIA_ADMINISTRATORS}
