"""The kinds of request that views hand to workers."""

from robustpop_site.jobs import conf
from robustpop_site.jobs.kinds import Kind, Progress
from robustpop_site.jobs.models import Job
from robustpop_site.jobs.offloading.replay import replay


class RequestKind(Kind[Job]):
    """A request to an `OffloadingView`. Each kind has a cap of its own, so a download delays no table.

    `inline_share` is the part of `INLINE_PAIRS` that the web process does itself: less for dearer work.
    """

    noun = "request"
    lane = conf.REQUESTS
    inline_share = 1.0
    doing: str

    def work(self, job: Job, progress: Progress) -> None:
        progress.report("working", self.doing)
        replay(job, progress)


class Table(RequestKind):
    name, doing = "table", "Looking through the lists"


class Analysis(RequestKind):
    name, doing = "analysis", "Working it out"
    inline_share = 0.2


class Download(RequestKind):
    name, noun, doing = "download", "download", "Writing the file"
    inline_share = 0.1


class Change(RequestKind):
    name, doing = "change", "Checking and saving"
