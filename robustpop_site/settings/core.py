"""Apps, storage, templates, static files and logging."""

import os
from pathlib import Path

import dj_database_url

from robustpop_site.settings import env

PACKAGE_DIR = Path(__file__).resolve().parent.parent
DATA_DIR = env.data_dir()
DEBUG = env.flag("ROBUSTPOP_DEBUG")

INSTALLED_APPS = [
    "robustpop_site.accounts",
    "robustpop_site.teams",
    "robustpop_site.jobs",
    "robustpop_site.library",
    "robustpop_site.imports",
    "robustpop_site.editing",
    "robustpop_site.runs",
    "robustpop_site.results",
    "robustpop_site.sharing",
    "robustpop_site.analysis",
    "robustpop_site.polls",
    "robustpop_site.archive",
    "robustpop_site.workspace",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "allauth",
    "allauth.account",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "csp",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "robustpop_site.api.redirects.KeepMethodMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "robustpop_site.accounts.middleware.ProviderDownMiddleware",
]
ROOT_URLCONF = "robustpop_site.urls"
WSGI_APPLICATION = "robustpop_site.wsgi.application"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = "UTC"


# Without these, a PostgreSQL host that has gone silent holds a new connection for two minutes and an open
# one for a quarter of an hour or more. They are libpq's, in seconds but for `tcp_user_timeout`.
_POSTGRESQL_TIMEOUTS = {
    "connect_timeout": os.environ.get("PGCONNECT_TIMEOUT") or 5,
    "tcp_user_timeout": 15_000,
    "keepalives_idle": 5,
    "keepalives_interval": 5,
    "keepalives_count": 2,
}


def _database() -> dj_database_url.DBConfig:
    if url := env.text("DATABASE_URL"):
        database = dj_database_url.parse(url)
    else:
        DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        database = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(DATA_DIR / "robustpop.sqlite3")}
    if database["ENGINE"] == "django.db.backends.sqlite3":
        # IMMEDIATE takes the write lock at BEGIN, where SQLite will wait for it instead of failing.
        database["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA secure_delete=ON",
        }
    elif database["ENGINE"] == "django.db.backends.postgresql":
        database["OPTIONS"] = _POSTGRESQL_TIMEOUTS | database.get("OPTIONS", {})
    return {**database, "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}


DATABASES = {"default": _database()}

# Sign-in limits count here: every web process sees the database, and it outlives the broker.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "robustpop_cache",
        "OPTIONS": {"MAX_ENTRIES": 20_000},
    }
}

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [PACKAGE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "robustpop_site.accounts.context.server",
            ]
        },
    }
]

# Files are served from where they are installed, so there is no collectstatic step.
STATIC_URL = "/static/"
STATICFILES_DIRS = [PACKAGE_DIR / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_IMMUTABLE_FILE_TEST = r"^/static/app/assets/.+-[\w-]{8}\.\w+$"
FRONTEND_INDEX = PACKAGE_DIR / "static" / "app" / "index.html"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "filters": {"secrets": {"()": "robustpop_site.settings.log_secrets.HideSecrets"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["secrets"]}},
    "root": {"handlers": ["console"], "level": env.text("ROBUSTPOP_LOG_LEVEL", "WARNING").upper()},
    # Refusals are routine.
    "loggers": {"django": {"handlers": []}, "django.request": {"level": "ERROR"}},
}
