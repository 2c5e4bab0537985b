"""Signing in, signing up and mail."""

from robustpop_site.settings import env, security

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = "/accounts/login/"
LOGIN_REDIRECT_URL = "/"

SIGNUP = env.choice("ROBUSTPOP_SIGNUP", ["open", "invitation"])
INVITATION_DAYS = env.integer("ROBUSTPOP_INVITATION_DAYS", 7)

EMAIL_HOST = env.text("ROBUSTPOP_EMAIL_HOST")
MAIL_ENABLED = bool(EMAIL_HOST)
EMAIL_BACKEND = f"django.core.mail.backends.{'smtp' if MAIL_ENABLED else 'dummy'}.EmailBackend"
_protection = env.choice("ROBUSTPOP_EMAIL_SECURITY", ["starttls", "tls", "none"])
EMAIL_USE_TLS = _protection == "starttls"
EMAIL_USE_SSL = _protection == "tls"
EMAIL_PORT = env.integer("ROBUSTPOP_EMAIL_PORT", {"starttls": 587, "tls": 465, "none": 25}[_protection])
EMAIL_HOST_USER = env.text("ROBUSTPOP_EMAIL_USER")
EMAIL_HOST_PASSWORD = env.text("ROBUSTPOP_EMAIL_PASSWORD")
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.text("ROBUSTPOP_EMAIL_FROM", "RobustPop <robustpop@localhost>")

ACCOUNT_ADAPTER = "robustpop_site.teams.sign_up.AccountAdapter"
ACCOUNT_SIGNUP_FORM_CLASS = "robustpop_site.accounts.forms.SignupExtras"
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_EMAIL_VERIFICATION = "optional" if MAIL_ENABLED else "none"
ACCOUNT_EMAIL_SUBJECT_PREFIX = "[RobustPop] "
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_FORMS = {"add_email": "robustpop_site.accounts.address_form.ChangeAddressForm"}
ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_LOGIN_ON_PASSWORD_RESET = True
ALLAUTH_TRUSTED_PROXY_COUNT = security.PROXY_COUNT


def _limit(name: str, default: str, per: str) -> str | None:
    rate = env.rate(name, default)
    return f"{rate.requests}/{rate.seconds}s/{per}" if rate else None


ACCOUNT_RATE_LIMITS = env.flag("ROBUSTPOP_RATE_LIMITS", True) and {
    "login": _limit("ROBUSTPOP_RATE_SIGN_IN", "60/m", "ip"),
    "login_failed": _limit("ROBUSTPOP_RATE_WRONG_PASSWORD", "5/5m", "key"),
    "signup": _limit("ROBUSTPOP_RATE_SIGN_UP", "30/m", "ip"),
}

OIDC_SIGNUP = env.choice("ROBUSTPOP_OIDC_SIGNUP", list(dict.fromkeys([SIGNUP, "open", "invitation"])))
SOCIALACCOUNT_ADAPTER = "robustpop_site.teams.sign_up.SocialAdapter"
SOCIALACCOUNT_PROVIDERS = {}
if _issuer := env.text("ROBUSTPOP_OIDC_ISSUER"):
    SOCIALACCOUNT_PROVIDERS["openid_connect"] = {
        "OAUTH_PKCE_ENABLED": True,
        "APPS": [
            {
                "provider_id": "sso",
                "name": env.text("ROBUSTPOP_OIDC_NAME", "your institution"),
                "client_id": env.text("ROBUSTPOP_OIDC_CLIENT_ID"),
                "secret": env.text("ROBUSTPOP_OIDC_CLIENT_SECRET"),
                # OpenID Connect Discovery drops an issuer's last slash before it adds /.well-known/.
                "settings": {"server_url": _issuer.rstrip("/")},
            }
        ],
    }
