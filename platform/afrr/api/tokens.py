"""A BSP's tokens, a person's own, and those of Elia's staff."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from afrr.actors import AUDITORS, ELIA_ADMINISTRATORS, SIGNED_IN
from afrr.api.base import ApiView
from afrr.api.fields import InstantField, NetworkField, Shape
from afrr.api.pagination import PageQuery, paged
from afrr.api.schema import example, page_of
from afrr.models import Token
from afrr.operations.tokens import issue_personal_token, issue_token, revoke_token
from afrr.queries import scope
from afrr.queries.access import ADMINISTRATORS, OVERSEERS, personal_tokens, tokens_of


class NewToken(Shape):
    name = serializers.CharField(max_length=100)
    scope = serializers.ChoiceField(Token.Scope.values)
    expires_at = InstantField(
        required=False, allow_null=True, help_text="By the real clock. A year on if left out."
    )
    addresses = serializers.ListField(
        child=NetworkField(),
        max_length=50,
        required=False,
        help_text="The addresses or networks that it may be used from. Anywhere if empty.",
    )

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        # A misspelt limit must not give a token without that limit.
        if unknown := sorted(set(self.initial_data) - set(self.fields)):
            raise serializers.ValidationError(f"A token has no field {unknown[0][:40]!r}.")
        return attrs


class TokenShape(Shape):
    id = serializers.UUIDField(source="public_id")
    name = serializers.CharField()
    scope = serializers.ChoiceField(Token.Scope.values)
    status = serializers.CharField(help_text="live, expired or revoked")
    person = serializers.CharField(source="user.username", allow_null=True)
    addresses = serializers.ListField(child=serializers.CharField())
    created_by = serializers.CharField(allow_blank=True)
    created_at = InstantField()
    expires_at = InstantField()
    last_used_at = InstantField(allow_null=True, help_text="To the minute.")


class IssuedToken(TokenShape):
    token = serializers.CharField(help_text="The secret. It is shown this once.")


_EXAMPLES = [example("For a trading system", {"name": "trading", "scope": "write"})]


def _listed(request: Request, tokens: QuerySet[Token]) -> Response:
    return paged(request, tokens, lambda token: TokenShape(token).data)


def _issued(token: Token, secret: str) -> Response:
    return Response({**TokenShape(token).data, "token": secret}, status=201)


class TokensView(ApiView):
    allow = {"GET": OVERSEERS, "POST": ADMINISTRATORS}

    @extend_schema(
        summary="List a BSP's tokens", parameters=[PageQuery], responses=page_of(TokenShape)
    )
    def get(self, request: Request, code: str) -> Response:
        return _listed(request, tokens_of(scope.one_bsp(self.actor, code)))

    @extend_schema(
        summary="Make a token for a BSP",
        request=NewToken,
        responses={201: IssuedToken},
        examples=_EXAMPLES,
    )
    def post(self, request: Request, code: str) -> Response:
        bsp = scope.one_bsp(self.actor, code)
        return _issued(*issue_token(actor=self.actor, bsp=bsp, **self.body(NewToken)))


class TokenView(ApiView):
    allow = {"DELETE": ADMINISTRATORS}

    @extend_schema(summary="Revoke a BSP's token", responses={204: None})
    def delete(self, request: Request, code: str, id: UUID) -> Response:
        token = scope.one(tokens_of(scope.one_bsp(self.actor, code)), public_id=id)
        revoke_token(actor=self.actor, token=token)
        return Response(status=204)


class PersonalTokensView(ApiView):
    allow = {"GET": SIGNED_IN, "POST": SIGNED_IN}

    @extend_schema(
        summary="List your personal tokens", parameters=[PageQuery], responses=page_of(TokenShape)
    )
    def get(self, request: Request) -> Response:
        return _listed(request, personal_tokens(self.actor))

    @extend_schema(
        summary="Make a token with your own roles",
        request=NewToken,
        responses={201: IssuedToken},
        examples=_EXAMPLES,
    )
    def post(self, request: Request) -> Response:
        return _issued(*issue_personal_token(actor=self.actor, **self.body(NewToken)))


class PersonalTokenView(ApiView):
    allow = {"DELETE": SIGNED_IN}

    @extend_schema(summary="Revoke a personal token of yours", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        revoke_token(actor=self.actor, token=scope.one(personal_tokens(self.actor), public_id=id))
        return Response(status=204)


class StaffTokensView(ApiView):
    allow = {"GET": ELIA_ADMINISTRATORS | AUDITORS}

    @extend_schema(
        summary="List the tokens of Elia's staff",
        parameters=[PageQuery],
        responses=page_of(TokenShape),
    )
    def get(self, request: Request) -> Response:
        return _listed(request, tokens_of(None))


class StaffTokenView(ApiView):
    allow = {"DELETE": ELIA_ADMINISTRATORS}

    @extend_schema(summary="Revoke a token of Elia's staff", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        revoke_token(actor=self.actor, token=scope.one(tokens_of(None), public_id=id))
        return Response(status=204)
