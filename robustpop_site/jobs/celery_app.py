"""The Celery application. The database holds each job's state and answer; a message only names the job."""

import logging
import os

from celery import Celery
from kombu import Queue

from robustpop_site.jobs import conf
from robustpop_site.jobs.broker_address import celery_url

# Celery turns on its support for Django only if this is set when the application is made.
os.environ.setdefault("DJANGO_SETTINGS_MODULE", "robustpop_site.settings")

# Celery lets these override its configuration. They may be meant for another program on the machine, and
# would send the workers to a broker that the web server does not use.
for _name in (
    *("CELERY_BROKER_URL", "CELERY_BROKER_READ_URL", "CELERY_BROKER_WRITE_URL"),
    *("CELERY_RESULT_BACKEND", "CELERY_LOADER", "CELERY_CONFIG_MODULE"),
):
    if os.environ.pop(_name, ""):
        logging.getLogger(__name__).warning("%s is ignored. RobustPop's broker is set by REDIS_URL.", _name)

app = Celery("robustpop", include=["robustpop_site.jobs.worker"])
app.conf.update(
    broker_url=celery_url(),
    broker_connection_max_retries=None,
    broker_connection_retry_on_startup=True,
    broker_channel_error_retry=True,
    broker_transport_options={
        "socket_timeout": 10,
        "socket_connect_timeout": 10,
        "health_check_interval": 10,
        "visibility_timeout": conf.MAX_TIME_LIMIT + conf.OVERRUN_SECONDS + 3600,
    },
    task_queues=[Queue(conf.queue(lane), routing_key=conf.queue(lane)) for lane in conf.LANES],
    task_default_queue=conf.queue(conf.LONG),
    task_ignore_result=True,
    # Together these make a worker take a message only when it has a free slot.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_prefetch_count_reduction=False,
    worker_enable_remote_control=False,
    worker_proc_alive_timeout=60,
    worker_lost_wait=1,
    # A slot that has held a large job is replaced, so that the next job starts with its full allowance.
    worker_max_memory_per_child=int(min(conf.MEMORY_MB / 2, 1024) * 1024),
)
app.autodiscover_tasks()
