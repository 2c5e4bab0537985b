"""gunicorn's configuration."""

import logging
from importlib import import_module

from robustpop_site.jobs import conf
from robustpop_site.settings.log_secrets import HideSecrets

workers = conf.WEB_PROCESSES
threads = conf.WEB_THREADS
worker_class = "robustpop_site.serve.web_worker.WebWorker"
preload_app = True
timeout = 300
limit_request_line = 8190
graceful_timeout = conf.STOP_SECONDS
loglevel = "warning"
control_socket_disable = True

# There is no access log, but the error log quotes the path of a request that fails.
logging.getLogger("gunicorn.error").addFilter(HideSecrets())


def on_starting(server: object) -> None:
    """Import the views once, before forking, so that no first request pays for it."""
    import_module("robustpop_site.urls")
