import threading
from typing import Any

from django.core.management import BaseCommand

from robustpop_site.jobs import sweeper


class Command(BaseCommand):
    help = "Keep restarting jobs whose worker or message was lost. `robustpop serve` does this by itself."

    def handle(self, *args: Any, **options: Any) -> None:
        sweeper.sweep_until(threading.Event())
