"""The caller's own account and tokens."""

from uuid import UUID

from django.conf import settings
from django.contrib.auth import logout, update_session_auth_hash
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.accounts import services
from robustpop_site.accounts.serializers import (
    AccountDeletionSerializer,
    CreatedTokenSerializer,
    MeSerializer,
    PasswordChangeSerializer,
    TokenSerializer,
    UserSerializer,
)
from robustpop_site.api.paging import PageQuery, containing, paged
from robustpop_site.api.views import ApiView
from robustpop_site.teams.queries import teams_of
from solver import InputError, Problem

WRONG_PASSWORD = Problem("This is not your current password.", "password")


class Me(ApiView):
    permission_classes = [IsAuthenticatedOrReadOnly]

    @extend_schema(summary="Who is signed in, and their teams", responses=MeSerializer)
    def get(self, request: Request) -> Response:
        get_token(request)
        signed_in = request.user.is_authenticated
        me = {
            "user": self.user if signed_in else None,
            "teams": teams_of(self.user) if signed_in else [],
            "signup_open": settings.SIGNUP == "open",
            "mail_enabled": settings.MAIL_ENABLED,
            "single_sign_on": bool(settings.SOCIALACCOUNT_PROVIDERS),
        }
        return Response(MeSerializer(me).data)

    @extend_schema(summary="Change your name", request=UserSerializer, responses=MeSerializer)
    def patch(self, request: Request) -> Response:
        self.user.name = self.body(UserSerializer).get("name", self.user.name)
        self.user.save(update_fields=["name"])
        return self.get(request)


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
        self.user.set_password(body["new_password"])
        self.user.save(update_fields=["password"])
        if request.auth is None:
            update_session_auth_hash(request, self.user)
        return Response(status=204)


class AccountDeletion(ApiView):
    rate_limits = {"POST": "password"}

    @extend_schema(summary="Delete your account", request=AccountDeletionSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Teams that nobody else is in are deleted too. The only owner of a shared team gets a 409."""
        body = self.body(AccountDeletionSerializer)
        if body["email"].lower() != self.user.email:
            raise InputError(Problem("This is not your account's address.", "email"))
        if self.user.has_usable_password() and not self.user.check_password(body["password"]):
            raise InputError(WRONG_PASSWORD)
        services.delete_account(user=self.user)
        logout(request)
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
        get_object_or_404(self.user.tokens, pk=id).delete()
        return Response(status=204)
