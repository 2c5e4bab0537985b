"""The secret key, the public address, HTTPS and the content security policy."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path
from urllib.parse import urlsplit

from csp.constants import NONE, SELF
from django.core.exceptions import ImproperlyConfigured

from robustpop_site.settings import env


def _kept_key(folder: Path) -> str:
    """The key in the data folder, made on first use. Processes that start together agree on one."""
    path = folder / "secret-key"
    if not path.exists():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, contextlib.suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(64))
            draft.flush()
            os.fsync(draft.fileno())
            os.link(draft.name, path)
    return path.read_text().strip()


def _origin(name: str) -> str:
    address = urlsplit(env.text(name))
    if env.text(name) and (address.scheme not in ("http", "https") or not address.hostname):
        raise ImproperlyConfigured(f"{name} must begin with http:// or https:// and a host name.")
    return f"{address.scheme}://{address.netloc}" if address.netloc else ""


SECRET_KEY = env.text("ROBUSTPOP_SECRET_KEY") or _kept_key(env.data_dir())

# The address that users type. An https one turns on everything that production needs.
PUBLIC_URL = _origin("ROBUSTPOP_URL")
_https = PUBLIC_URL.startswith("https:")

ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.words("ROBUSTPOP_ALLOWED_HOSTS")]
if _host := urlsplit(PUBLIC_URL).hostname:
    ALLOWED_HOSTS.append(f"[{_host}]" if ":" in _host else _host)
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []

PROXY_COUNT = env.integer("ROBUSTPOP_PROXY_COUNT", 1 if _https else 0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXY_COUNT else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _https
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
SECURE_HSTS_SECONDS = env.integer("ROBUSTPOP_HSTS_SECONDS", 365 * 86400) if _https else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _https

# Browsers apply form-action to each redirect after a form, and an identity provider chooses its own.
_provider = _origin("ROBUSTPOP_OIDC_ISSUER")
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "script-src": [SELF],
        "style-src": [SELF],
        "img-src": [SELF, "data:", "blob:"],
        "font-src": [SELF],
        "connect-src": [SELF],
        "form-action": [SELF, _provider, "https:"] if _provider else [SELF],
        "frame-ancestors": [NONE],
        "base-uri": [NONE],
    }
}
