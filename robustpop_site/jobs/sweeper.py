"""Calls `sweep()` in each app's `sweep` module, again and again.

A sweep repairs what a failure left behind. It needs neither the broker nor a worker, and any number of
machines may sweep at once.
"""

import logging
import threading
from collections.abc import Callable
from functools import cache
from importlib import import_module

from django.apps import apps
from django.db import connections
from django.utils.module_loading import module_has_submodule

from robustpop_site.jobs import conf

log = logging.getLogger(__name__)


@cache
def _sweeps() -> list[Callable[[], None]]:
    ours = [app for app in apps.get_app_configs() if app.name.startswith("robustpop_site.")]
    return [
        import_module(f"{app.name}.sweep").sweep for app in ours if module_has_submodule(app.module, "sweep")
    ]


def sweep_until(stopping: threading.Event) -> None:
    while True:
        for sweep in _sweeps():
            try:
                sweep()
            except Exception:
                log.exception("%s failed, and will be tried again", sweep.__module__)
                connections.close_all()
        if stopping.wait(conf.SWEEP_SECONDS):
            connections.close_all()
            return
