"""The entry point for Celery workers."""

from robustpop_site.jobs.celery_app import app

__all__ = ["app"]
