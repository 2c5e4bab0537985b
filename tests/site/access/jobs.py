from robustpop_site.jobs.models import Job
from robustpop_site.jobs.services import tickets
from tests.site.access.registry import SELF, Route, thing


@thing
def ticket(world):
    output = {"status": 200, "headers": {"Content-Type": "application/json"}}
    job = Job.objects.create(kind="table", team=world.team, state="finished", output=output, output_size=2)
    job.parts.create(attempt=0, position=0, data=b"{}")
    return tickets.issue(job=job, user=world.owner)


ROUTES = [
    Route("GET", "/jobs/{ticket}/", SELF),
    Route("DELETE", "/jobs/{ticket}/", SELF),
    Route("GET", "/jobs/{ticket}/output/", SELF),
]
