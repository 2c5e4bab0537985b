"""The caller's session, password and tokens."""

from uuid import UUID

from django.contrib.auth import logout, update_session_auth_hash
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.accounts import services
from robustpop_site.accounts.serializers import (
    CreatedTokenSerializer,
    PasswordChangeSerializer,
    TokenSerializer,
)
from robustpop_site.api.paging import PageQuery, containing, paged
from robustpop_site.api.views import ApiView
from solver import InputError, Problem

WRONG_PASSWORD = Problem("This is not your current password.", "password")


class SignOut(ApiView):
    @extend_schema(summary="End this browser session", request=None, responses={204: None})
    def post(self, request: Request) -> Response:
        logout(request)
        return Response(status=204)


class Password(ApiView):
    rate_limits = {"POST": "password"}

    @extend_schema(summary="Change your password", request=PasswordChangeSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Other browser sessions end. Tokens go on working until they are revoked."""
        body = self.body(PasswordChangeSerializer)
        if not self.user.check_password(body["password"]):
            raise InputError(WRONG_PASSWORD)
        try:
            validate_password(body["new_password"], self.user)
        except ValidationError as error:
            raise InputError(Problem(message, "new_password") for message in error.messages) from None
        services.change_password(user=self.user, password=body["new_password"])
        if request.auth is None:
            update_session_auth_hash(request, self.user)
        return Response(status=204)


class Tokens(ApiView):
    @extend_schema(summary="List your tokens", parameters=[PageQuery], responses=paged(TokenSerializer))
    def get(self, request: Request) -> Response:
        query = self.query(PageQuery)
        tokens = self.user.tokens.filter(containing(query["search"], "name")).order_by("-created_at", "pk")
        return self.page(tokens, TokenSerializer, query)

    @extend_schema(summary="Make a token", request=TokenSerializer, responses={201: CreatedTokenSerializer})
    def post(self, request: Request) -> Response:
        token, secret = services.create_token(user=self.user, **self.body(TokenSerializer))
        return Response(CreatedTokenSerializer(token, context={"secret": secret}).data, status=201)


class TokenDetail(ApiView):
    @extend_schema(summary="Revoke a token", responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        services.revoke_token(token=get_object_or_404(self.user.tokens, pk=id))
        return Response(status=204)
