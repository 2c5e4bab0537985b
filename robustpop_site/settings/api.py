"""The REST API, its limits and its schema."""

from robustpop_site.settings import accounts, env
from solver import __version__

MAX_UPLOAD_BYTES = int(env.number("ROBUSTPOP_MAX_UPLOAD_MB", 100) * 1_000_000)
# JSON is parsed in the web process, where it takes many times its size. Larger files go to a worker.
MAX_JSON_BYTES = int(env.number("ROBUSTPOP_MAX_JSON_MB", 25) * 1_000_000)
MAX_ARCHIVE_BYTES = int(env.number("ROBUSTPOP_MAX_ARCHIVE_MB", 1000) * 1_000_000)
MAX_PAIRS = env.integer("ROBUSTPOP_MAX_PAIRS", 5_000_000)

# For each user, or each address when nobody is signed in. Views name a scope in `rate_limits`.
RATE_LIMITS = {
    scope: env.rate(f"ROBUSTPOP_RATE_{scope.upper()}", default)
    for scope, default in {
        "upload": "60/m",
        "run": "60/m",
        "analysis": "600/m",
        "export": "60/m",
        "shared": "600/m",
        "invitation": "60/h",
        "archive": "20/h",
        "password": "10/5m",
        "wrong_link": "30/m",
        # Where anyone may sign up, anyone may send this much.
        "mail": "500/d" if accounts.SIGNUP == "open" else "10000/d",
    }.items()
    if env.flag("ROBUSTPOP_RATE_LIMITS", True)
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "robustpop_site.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["robustpop_site.api.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_THROTTLE_CLASSES": ["robustpop_site.accounts.throttles.DatabaseThrottle"],
    "DEFAULT_SCHEMA_CLASS": "robustpop_site.api.schema.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "robustpop_site.api.errors.handle",
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "RobustPop API",
    "VERSION": __version__,
    "DESCRIPTION": (
        "Everything that the pages do. Make a token on your account page and send it as "
        "`Authorization: Bearer TOKEN`. Ranks count from 1, and lists are best first."
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    "COMPONENT_SPLIT_PATCH": False,
    # Choices stay inline, so that two apps may each have a field called `status`.
    "POSTPROCESSING_HOOKS": [],
}
