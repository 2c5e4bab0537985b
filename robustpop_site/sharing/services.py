"""Making, opening and revoking links."""

from datetime import datetime

from django.db import transaction
from rest_framework.exceptions import NotFound

from robustpop_site.accounts.models import User
from robustpop_site.library.services import mark_changed
from robustpop_site.runs.models import Run
from robustpop_site.sharing.hidden_names import load_masked, load_masked_timetable
from robustpop_site.sharing.models import Link
from robustpop_site.teams.services import activity


def create_link(
    *,
    run: Run,
    user: User,
    hide_names: bool,
    hide_places: bool = False,
    note: str = "",
    expires_at: datetime | None = None,
) -> Link:
    link = Link(
        run=run,
        created_by=user,
        note=note,
        hide_names=hide_names,
        hide_places=hide_places,
        expires_at=expires_at,
    )
    if hide_names:
        # This settles which places are hidden, and spares the first visitor the wait for the first screen.
        link.summary = load_masked_timetable(link).summary() if run.rounds else load_masked(link).summary
    text = f"shared a result of “{run.instance}” by link, with names {'hidden' if hide_names else 'shown'}"
    with transaction.atomic():
        mark_changed(run.instance)
        link.save()
        activity.record(on=run.instance, user=user, action="link.created", text=text)
    return link


@transaction.atomic
def revoke_link(*, link: Link, user: User) -> None:
    instance = link.run.instance
    link.delete()
    activity.record(on=instance, user=user, action="link.revoked", text=f"revoked a link to “{instance}”")


def open_link(token: str) -> Link:
    """The link, or the same 404 whether it is unknown, revoked, expired or in the bin."""
    links = Link.objects.select_related("run__instance").defer("secret_places")
    link = links.filter(token=token, run__instance__binned_at=None).first()
    if link is None or link.expired:
        raise NotFound("This link does not work. It may have expired or been revoked.")
    return link
