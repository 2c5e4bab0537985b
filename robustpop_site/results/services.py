"""Comments and the final mark. Callers check access first."""

from django.db import transaction

from robustpop_site.accounts.models import User
from robustpop_site.api.errors import Conflict
from robustpop_site.library.services import mark_changed
from robustpop_site.results.models import Comment
from robustpop_site.results.visible import VisibleResult
from robustpop_site.runs.contents import require_result
from robustpop_site.runs.models import Final, Run
from robustpop_site.teams.services import activity


@transaction.atomic
def add_comment(*, run: Run, user: User, text: str) -> Comment:
    require_result(run)
    mark_changed(run.instance)
    line = f"commented on a result of “{run.instance}”"
    activity.record(on=run.instance, user=user, action="comment.added", text=line)
    return Comment.objects.create(run=run, created_by=user, text=text)


@transaction.atomic
def delete_comment(*, comment: Comment) -> None:
    mark_changed(comment.run.instance)
    comment.delete()


def mark_final(*, run: Run, user: User) -> None:
    """Make this the instance's final allocation, in place of any other."""
    if not (run.has_timetable if run.rounds else VisibleResult(run).summary["has_allocation"]):
        raise Conflict("This result has no allocation to mark as final.", "no_allocation")
    with transaction.atomic():
        mark_changed(run.instance)  # Two people marking at once take turns.
        if Final.objects.filter(run=run).exists():
            return
        Final.objects.filter(instance=run.instance).delete()
        Final.objects.create(instance=run.instance, run=run, created_by=user)
        text = f"marked a result of “{run.instance}” as final"
        activity.record(on=run.instance, user=user, action="final.marked", text=text)


@transaction.atomic
def unmark_final(*, run: Run, user: User) -> None:
    if Final.objects.filter(run=run).delete()[0]:
        mark_changed(run.instance)
        text = f"took the final mark off a result of “{run.instance}”"
        activity.record(on=run.instance, user=user, action="final.unmarked", text=text)
