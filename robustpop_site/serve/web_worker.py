"""gunicorn's threaded worker, with a pool that callers who wait for jobs cannot use up."""

from gunicorn.workers.gthread import ThreadWorker

from robustpop_site.jobs.offloading.threads import RelievingPool


class WebWorker(ThreadWorker):
    def get_thread_pool(self) -> RelievingPool:
        return RelievingPool(self.cfg.threads)
