"""A real RobustPop on loopback, in real processes, for browser tests, fault tests and the load test.

    with Stack(tmp_path, env={"ROBUSTPOP_SIGNUP": "open"}) as stack:
        ada = stack.sign_up()                      # or visit stack.url in a browser
        instance = ada.add_instance(document)
        run = ada.wait(ada.submit(instance))

By default it is one `robustpop serve`, with SQLite and the embedded broker. With DATABASE_URL and REDIS_URL
set it is a web server and two workers, each with a data folder of its own, on a database made for it.
"""
# The benchmarks import this, and tests carry no annotations.
# mypy: ignore-errors

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path
from urllib.parse import urlsplit

import psutil
import psycopg
import requests

ROOT = Path(__file__).resolve().parent.parent
PASSWORD = "correct horse battery"
PATIENCE = 180
ENDED = ("finished", "failed", "cancelled")
QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


def find_chromium():
    """Its path, or None. Start it with the flags in `QUIET`."""
    # The headless shell draws the same pages without a window's own parts, and takes a quarter less time.
    first = os.environ.get("CHROMIUM", "chromium-headless-shell")
    names = (first, "chromium", "chromium-browser", "google-chrome", "chrome")
    return next(filter(None, map(shutil.which, names)), None)


def wait_for(condition, what, timeout=PATIENCE, interval=0.05):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {timeout} s for {what() if callable(what) else what}")
        time.sleep(interval)
    return value


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def clean_environment():
    """Ours, without anything that configures RobustPop."""
    ours = ("ROBUSTPOP_", "DJANGO_", "CELERY_", "DATABASE_URL", "REDIS_URL")
    return {name: value for name, value in os.environ.items() if not name.startswith(ours)}


@contextlib.contextmanager
def scratch_database(url):
    """The URL of a new, empty database on the PostgreSQL server at `url`."""
    name = f"robustpop_live_{uuid.uuid4().hex}"
    with psycopg.connect(url, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
    parts = urlsplit(url)
    try:
        yield f"{parts.scheme}://{parts.netloc}/{name}" + (f"?{parts.query}" if parts.query else "")
    finally:
        with psycopg.connect(url, autocommit=True) as admin:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Server:
    """One `robustpop serve`."""

    def __init__(self, data_dir, log_path, env, role="all", port=0):
        self.data_dir, self.log_path, self.env, self.role, self.port = data_dir, log_path, env, role, port
        self.process = None

    def start(self):
        command = [sys.executable, "-m", "robustpop_site", "serve", "--role", self.role]
        command += ["--port", str(self.port), "--data-dir", str(self.data_dir)]
        self._log_start = self.log_path.stat().st_size if self.log_path.exists() else 0
        with self.log_path.open("ab") as log:
            self.process = subprocess.Popen(command, cwd=ROOT, env=self.env, stdout=log, stderr=log)
        return self

    @property
    def log(self):
        """What it has printed since it last started."""
        return self.log_path.read_bytes()[self._log_start :].decode(errors="replace")

    def wait_for_log(self, pattern):
        def found():
            match = re.search(pattern, self.log)
            assert match or self.process.poll() is None, f"The server stopped:\n{self.log}"
            return match

        return wait_for(found, lambda: f"{pattern!r} in:\n{self.log}")

    def wait_for_url(self):
        match = self.wait_for_log(r"RobustPop is at (http://[^/]+:(\d+))/")
        self.port = int(match[2])  # A restart keeps the address.
        return match[1]

    def child(self, name):
        """The "broker", "web server", "quick worker" or "long worker" that it started last."""
        return psutil.Process(int(re.findall(rf"Started the {name} \(pid (\d+)\)", self.log)[-1]))

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def stop(self, number=signal.SIGTERM):
        """Signal the supervisor alone, wait until nothing that it started is left, and give its status."""
        if self.process is None or self.process.poll() is not None:
            return None
        family = self.descendants()
        self.process.send_signal(number)
        try:
            status = self.process.wait(PATIENCE)
        finally:
            self.process.kill()
        wait_for(lambda: not any(map(is_alive, family)), "the server's processes to end", timeout=30)
        return status


class Stack:
    """The two URLs default to the environment's. Pass "" for SQLite, or for the embedded broker."""

    def __init__(self, folder, env=None, *, database_url=None, redis_url=None, workers=2):
        self.folder = Path(folder)
        self.database_url = os.environ.get("DATABASE_URL", "") if database_url is None else database_url
        self.redis_url = os.environ.get("REDIS_URL", "") if redis_url is None else redis_url
        self.worker_count = workers
        self.env = clean_environment() | {
            "ROBUSTPOP_RATE_LIMITS": "off",
            "ROBUSTPOP_WARM_UP": "off",
            "ROBUSTPOP_STOP_SECONDS": "1",
            "ROBUSTPOP_QUEUE_PREFIX": f"test-{uuid.uuid4().hex}",
            **{name: str(value) for name, value in (env or {}).items()},
        }
        self.data_dir = self.folder / "data"
        self.workers = []
        self._cleanup = contextlib.ExitStack()

    def __enter__(self):
        try:
            self._prepare()
            self.start()
        except BaseException:
            self._cleanup.close()
            raise
        return self

    def __exit__(self, *error):
        self._cleanup.close()

    def _prepare(self):
        self.folder.mkdir(parents=True, exist_ok=True)
        if self.database_url.startswith("postgres"):
            self.env["DATABASE_URL"] = self._cleanup.enter_context(scratch_database(self.database_url))
        if self.redis_url:
            self.env["REDIS_URL"] = self.redis_url
            for number in range(self.worker_count):
                folder = self.folder / f"worker-{number}" if "DATABASE_URL" in self.env else self.data_dir
                self.workers.append(Server(folder, self.folder / f"worker-{number}.log", self.env, "worker"))
        self.web = Server(
            self.data_dir, self.folder / "serve.log", self.env, "web" if self.redis_url else "all"
        )
        self.servers = [self.web, *self.workers]
        for server in self.servers:
            self._cleanup.callback(server.stop)

    def start(self):
        self.url = self.web.start().wait_for_url()
        for worker in self.workers:
            worker.start()
        self.wait_until_healthy()

    def stop(self, number=signal.SIGTERM):
        return [server.stop(number) for server in self.servers]

    def health(self):
        return Client(self.url).session.get(f"{self.url}/healthz", timeout=PATIENCE).json()

    def wait_until_healthy(self):
        expected = len(self.workers) if self.redis_url else 1

        def ready():
            health = self.health()
            return health["broker"] == "ok" and min(health["workers"].values()) >= expected

        wait_for(ready, lambda: f"the workers:\n{self.log}", interval=0.2)

    @property
    def log(self):
        return "\n".join(server.log for server in self.servers if server.process)

    def manage(self, *arguments):
        """Run manage.py against this stack's database, and give what it printed."""
        env = self.env | {"ROBUSTPOP_DATA_DIR": str(self.data_dir)}
        command = [sys.executable, "manage.py", *map(str, arguments)]
        done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, text=True, timeout=PATIENCE)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def sign_up(self, email=None):
        return Client(self.url).enter(
            "signup", email=email or f"{uuid.uuid4().hex}@example.org", password1=PASSWORD
        )

    def sign_in(self, email):
        return Client(self.url).enter("login", login=email, password=PASSWORD)


class Client:
    """One user of the API, signed in as a browser is. Paths are relative to /api/v1/."""

    def __init__(self, url):
        self.url = url
        self.session = requests.Session()
        self.session.trust_env = False
        # A connection kept open could be closed by the server just as the next request goes out.
        self.session.headers["Connection"] = "close"

    def enter(self, page, **form):
        address = f"{self.url}/accounts/{page}/"
        self.session.get(address, timeout=PATIENCE).raise_for_status()
        form["csrfmiddlewaretoken"] = self.session.cookies["csrftoken"]
        response = self.session.post(address, form, allow_redirects=False, timeout=PATIENCE)
        assert response.status_code == 302, response.text
        self.email = form.get("email") or form["login"]
        self.session.headers["X-CSRFToken"] = self.session.cookies["csrftoken"]
        return self

    def request(self, method, path, **options):
        return self.session.request(method, f"{self.url}/api/v1/{path}", timeout=PATIENCE, **options)

    def get(self, path, **query):
        return self._json(self.request("GET", path, params=query))

    def post(self, path, body=None):
        return self._json(self.request("POST", path, json=body or {}))

    def add_instance(self, first, *later, name="Projects"):
        """Store instance documents as the versions of a new instance. Gives its `id` and `versions` (ids)."""
        instance = self.post("instances/", {"name": name, **first})["id"]
        for document in later:
            self.post(f"instances/{instance}/versions/", document)
        versions = self.get(f"instances/{instance}/versions/", ordering="number")["results"]
        return {"id": instance, "versions": [version["id"] for version in versions]}

    def submit(self, instance, **options):
        return self.post("runs/", {"versions": instance["versions"], **options})

    def read(self, run):
        return self.get(f"runs/{run['id']}/")

    def wait(self, run, until=lambda run: run["state"] in ENDED):
        """The run, once it has ended or `until(run)` holds."""

        def there():
            now = self.read(run)
            assert until(now) or now["state"] not in ENDED, f"The run ended first: {now}"
            return until(now) and now

        return wait_for(there, lambda: f"a change in {self.read(run)}", interval=0.1)

    @staticmethod
    def _json(response):
        assert response.ok, f"{response.status_code} from {response.url}: {response.text}"
        return response.json()
