"""The caller's account as a whole: who they are and their teams, and deleting it."""

from django.conf import settings
from django.contrib.auth import logout
from django.middleware.csrf import get_token
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.permissions import IsAuthenticatedOrReadOnly
from rest_framework.request import Request
from rest_framework.response import Response

from robustpop_site.accounts.serializers import (
    AccountDeletionSerializer,
    UserSerializer,
)
from robustpop_site.accounts.services import rename_user
from robustpop_site.accounts.views import WRONG_PASSWORD
from robustpop_site.api.views import ApiView
from robustpop_site.teams.serializers import TeamSerializer
from robustpop_site.workspace.queries import teams_of
from robustpop_site.workspace.services.accounts import delete_account
from solver import InputError, Problem


class MeSerializer(serializers.Serializer):
    user = UserSerializer(allow_null=True, help_text="Null when nobody is signed in.")
    teams = TeamSerializer(many=True)
    signup_open = serializers.BooleanField()
    mail_enabled = serializers.BooleanField()
    single_sign_on = serializers.BooleanField()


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
        rename_user(user=self.user, name=self.body(UserSerializer).get("name", self.user.name))
        return self.get(request)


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
        delete_account(user=self.user)
        logout(request)
        return Response(status=204)
