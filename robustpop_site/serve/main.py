"""The life of a server: prepare, start the children, tend them, stop."""

import contextlib
import os
import signal
import socket
import sqlite3
import threading
import time
from pathlib import Path
from urllib.parse import quote

import dj_database_url
import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from robustpop_site.jobs.broker_address import redis_url
from robustpop_site.serve import CannotStart, resources, say
from robustpop_site.serve.supervisor import Supervisor
from robustpop_site.settings import env
from robustpop_site.teams import erasure

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def serve(*, host: str, port: int, data_dir: Path | None, role: str) -> int:
    """Run until Ctrl-C or SIGTERM, and return the exit status."""
    # A signal only sets a flag, so a migration or a shutdown is never cut in half.
    signals: list[int] = []
    for number in STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # Respect nohup.
            signal.signal(number, lambda received, frame: signals.append(received))
    try:
        with contextlib.ExitStack() as stack:
            _serve(stack, signals, host=host, port=port, data_dir=data_dir, role=role)
    except (CannotStart, ImproperlyConfigured) as error:
        say(f"robustpop serve: {error}")
        return 2
    return 0


def _serve(
    stack: contextlib.ExitStack, signals: list[int], *, host: str, port: int, data_dir: Path | None, role: str
) -> None:
    embedded = not env.text("REDIS_URL")
    if embedded and role != "all":
        raise CannotStart(f"--role {role} needs REDIS_URL, the broker that web servers and workers share.")
    redis_url()  # Refuse a malformed one before anything starts.
    folder = _set_up_django(stack, data_dir, lock=role != "worker")

    from robustpop_site.jobs import broker, conf, sweep, sweeper
    from robustpop_site.serve import children

    listener = None if role == "worker" else stack.enter_context(resources.listen(host, port))
    if listener:
        resources.migrate()
        _erase_deleted_data()
    elif resources.migrations_pending():
        say(f"Waiting for a web server to prepare the database {settings.DATABASES['default']['NAME']}…")
        while not signals and resources.migrations_pending():
            time.sleep(1)
    if signals:
        return

    supervisor = Supervisor(scratch=resources.socket_folder() if embedded else None)
    stack.callback(supervisor.close)
    if supervisor.scratch:
        path = supervisor.scratch / "broker.sock"
        os.environ["REDIS_URL"] = f"unix://{path}"
        supervisor.start(children.broker(path))
    clients = [children.web(listener)] if listener else []
    clients += [children.worker(lane) for lane in conf.LANES if role != "web" and conf.SLOTS[lane]]
    for child in clients:
        supervisor.start(child)

    stopping = threading.Event()
    sweeping = threading.Thread(target=sweeper.sweep_until, args=(stopping,), name="sweeper", daemon=True)
    sweeping.start()
    if listener:
        say(f"RobustPop is at {_address(listener)} and keeps its data in {folder}. Ctrl-C stops it.")
    if os.geteuid() == 0:
        say("It is running as root. On a server that others use, run it as an ordinary user.")
    if not embedded and not broker.status().up:
        say("The broker at REDIS_URL does not answer. Runs will wait until it does.")
    if conf.WARM_UP:
        supervisor.start(children.warm_up())

    while not signals:
        supervisor.tend()
        supervisor.kill_hung(conf.HUNG_SECONDS)
        time.sleep(0.1)

    say("Stopping…")
    stopping.set()
    supervisor.stop([child for child in supervisor.children if child.once], grace=0)
    supervisor.stop(clients, grace=conf.STOP_SECONDS)
    sweeping.join(timeout=conf.STOP_SECONDS)
    sweep.release_stopped_jobs()


def _set_up_django(stack: contextlib.ExitStack, data_dir: Path | None, *, lock: bool) -> Path:
    """Load the settings, and leave the environment such that children load the same ones."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "robustpop_site.settings")
    if data_dir:
        os.environ["ROBUSTPOP_DATA_DIR"] = str(data_dir)
    try:
        folder = env.data_dir()
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if lock:
            stack.enter_context(resources.lock_folder(folder))
    except OSError as error:
        raise CannotStart(f"Cannot use the data folder: {error.filename}: {error.strerror}.") from error
    try:
        django.setup()
    except (dj_database_url.ParseError, dj_database_url.UnknownSchemeError) as error:
        raise CannotStart("DATABASE_URL must look like postgresql://USER:PASSWORD@HOST/NAME.") from error
    # Children start in another directory, where a relative path would name another file.
    os.environ["ROBUSTPOP_DATA_DIR"] = str(folder)
    database = settings.DATABASES["default"]
    if os.environ.get("DATABASE_URL", "").startswith("sqlite:"):
        os.environ["DATABASE_URL"] = f"sqlite:///{quote(os.path.abspath(database['NAME']))}"
    return folder


def _erase_deleted_data() -> None:
    """A large SQLite file can be rewritten only now, while nobody waits for it."""
    try:
        erasure.rewrite_if_due(serving=False)
    except sqlite3.Error as error:
        say(f"Could not rewrite the database to remove traces of deleted data: {error}.")


def _address(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"
