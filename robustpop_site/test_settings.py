"""Settings for the tests: a throwaway database (PostgreSQL if `DATABASE_URL` says so) and no data folder."""

import os
import tempfile
from pathlib import Path
from unittest import mock

_scratch = Path(tempfile.gettempdir()) / f"robustpop-test-{os.getpid()}"
_environment = {
    "ROBUSTPOP_SECRET_KEY": "only-for-tests",
    "ROBUSTPOP_DATA_DIR": str(_scratch),
    "DATABASE_URL": os.environ.get("DATABASE_URL") or "sqlite://:memory:",
}
with mock.patch.dict(os.environ, _environment):
    from robustpop_site.settings.accounts import *  # noqa: F403
    from robustpop_site.settings.api import *  # noqa: F403
    from robustpop_site.settings.core import *  # noqa: F403
    from robustpop_site.settings.core import DATABASES
    from robustpop_site.settings.security import *  # noqa: F403

if DATABASES["default"]["ENGINE"] == "django.db.backends.sqlite3":
    # A file, because threads must meet the same locks as in production.
    DATABASES["default"]["TEST"] = {"NAME": f"{_scratch}.sqlite3"}
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
DATABASES["default"]["CONN_MAX_AGE"] = 0

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
CELERY_TASK_ALWAYS_EAGER = True
