"""The caller's account and tokens, as JSON."""

from drf_spectacular import openapi
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import serializers

from robustpop_site.accounts.authentication import TokenAuthentication
from robustpop_site.accounts.models import Token, User


class UserSerializer(serializers.ModelSerializer):
    has_password = serializers.BooleanField(source="has_usable_password", read_only=True)

    class Meta:
        model = User
        fields = ["id", "email", "name", "is_staff", "has_password"]
        read_only_fields = ["email", "is_staff"]


class PasswordChangeSerializer(serializers.Serializer):
    password = serializers.CharField(trim_whitespace=False, help_text="The current password.")
    new_password = serializers.CharField(trim_whitespace=False, max_length=1000)


class AccountDeletionSerializer(serializers.Serializer):
    email = serializers.CharField(help_text="The account's address, as confirmation.")
    password = serializers.CharField(
        trim_whitespace=False, allow_blank=True, default="", help_text="Needed if the account has one."
    )


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = Token
        fields = ["id", "name", "hint", "created_at", "last_used_at"]
        read_only_fields = ["created_at", "last_used_at"]


class CreatedTokenSerializer(TokenSerializer):
    token = serializers.SerializerMethodField(help_text="Shown this once.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]

    def get_token(self, token: Token) -> str:
        return self.context["secret"]


class TokenScheme(OpenApiAuthenticationExtension):
    """Describes tokens in the OpenAPI schema. Defining the class registers it."""

    target_class = TokenAuthentication
    name = "token"

    def get_security_definition(self, auto_schema: openapi.AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "A personal token from your account page."}
