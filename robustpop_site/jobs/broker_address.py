"""`REDIS_URL`, spelt for each of the broker's two clients.

The redis package and Celery read the same URL differently. So it is read once, by the redis package's
rules, and written out again in the few forms that each reads without doubt. The rest is refused.
"""

from dataclasses import dataclass
from urllib.parse import quote, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured
from redis.connection import parse_url

from robustpop_site.settings import env

ADDRESS_OPTIONS = {"connection_class", "host", "port", "path", "db", "username", "password"}
TLS_OPTIONS = {
    *("ssl_cert_reqs", "ssl_check_hostname", "ssl_ca_certs", "ssl_ca_path", "ssl_ca_data"),
    *("ssl_certfile", "ssl_keyfile", "ssl_password", "ssl_ciphers"),
}
# These do not change where a connection leads. A request and a worker each need timeouts of their own.
IGNORED_OPTIONS = {
    *("socket_timeout", "socket_connect_timeout", "socket_keepalive", "socket_read_size", "timeout"),
    *("retry_on_timeout", "retry_on_error", "health_check_interval", "max_connections", "client_name"),
    *("protocol", "decode_responses"),
}
NOWHERE = "redis+socket:///REDIS_URL-is-not-set"


@dataclass(frozen=True)
class _Address:
    """`location` is all that stands between `scheme://` and the database's number, already quoted."""

    scheme: str
    location: str
    database: int
    tls: dict[str, str]

    def url(self, socket_scheme: str, database_key: str) -> str:
        if self.scheme == "unix":
            query = f"?{database_key}={self.database}" if self.database else ""
            return f"{socket_scheme}://{self.location}{query}"
        return f"{self.scheme}://{self.location}/{self.database}?{urlencode(self.tls)}".removesuffix("?")


def redis_url() -> str:
    """The address for the redis package, or "". The server sets `REDIS_URL` when it embeds a broker."""
    address = _read_address()
    return address.url("unix", "db") if address else ""


def celery_url() -> str:
    """The same address for Celery. With none set, it leads nowhere rather than to Celery's default."""
    address = _read_address()
    if address and address.scheme == "rediss":
        # The redis package checks the server's certificate by default, and Celery does not.
        address.tls.setdefault("ssl_cert_reqs", "required")
    return address.url("redis+socket", "virtual_host") if address else NOWHERE


def _read_address() -> _Address | None:
    if not (url := env.text("REDIS_URL")):
        return None
    if url.startswith("redis+socket://"):
        url = url.replace("redis+socket://", "unix://", 1).replace("virtual_host=", "db=")
    try:
        parts, options = urlsplit(url), parse_url(url)
    except ValueError:
        # The cause is left out, because it may quote a password.
        raise _refusal(
            "must look like redis://[:PASSWORD@]HOST[:PORT][/NUMBER], rediss://… or unix:///PATH"
        ) from None
    known = ADDRESS_OPTIONS | IGNORED_OPTIONS | (TLS_OPTIONS if parts.scheme == "rediss" else set())
    if unknown := sorted(options.keys() - known):
        raise _refusal(f"has options that RobustPop cannot use with {parts.scheme}://: {', '.join(unknown)}")
    if parts.scheme == "unix" and not options.get("path", "").startswith("/"):
        raise _refusal("must give the socket's whole path, as in unix:///run/redis.sock")
    if parts.scheme != "unix" and parts.path.strip("/") and "db" not in options:
        raise _refusal("may have only a database's number after the host")
    texts = {name: str(value) for name, value in options.items()}
    tls = {name: _tls_value(name, value) for name, value in texts.items() if name in TLS_OPTIONS}
    return _Address(parts.scheme, _location(parts.scheme, texts), options.get("db", 0), tls)


def _location(scheme: str, options: dict[str, str]) -> str:
    user, password = (quote(options.get(name, ""), safe="") for name in ("username", "password"))
    credentials = f"{user}:{password}@" if user or password else ""
    if scheme == "unix":
        return credentials + quote(options["path"])
    host = options.get("host", "localhost")
    port = f":{options['port']}" if "port" in options else ""
    return credentials + (f"[{host}]" if ":" in host else quote(host)) + port


def _tls_value(name: str, value: str) -> str:
    """Celery turns checking off for a value of `ssl_cert_reqs` that it does not know."""
    if name != "ssl_cert_reqs":
        return value
    if (level := value.lower().removeprefix("cert_")) not in ("required", "optional", "none"):
        raise _refusal("must have required, optional or none as its ssl_cert_reqs")
    return level


def _refusal(fault: str) -> ImproperlyConfigured:
    return ImproperlyConfigured(f"REDIS_URL {fault}.")
