"""Released migrations name `JSONText` by this path."""

from robustpop_site.jobs.fields import JSONText

__all__ = ["JSONText"]
