"""Making, opening and revoking links."""

import hashlib
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import chain

from django.db import transaction
from django.db.models import Q
from rest_framework.exceptions import NotFound

import solver
from robustpop_site.accounts.models import User
from robustpop_site.imports.extras import extra_columns
from robustpop_site.library.services import touch
from robustpop_site.runs.models import Run
from robustpop_site.sharing.masks import Mask
from robustpop_site.sharing.mentions import names_people
from robustpop_site.sharing.models import Link
from robustpop_site.teams import activity


@transaction.atomic
def create_link(
    *,
    run: Run,
    user: User,
    hide_names: bool,
    hide_places: bool = False,
    note: str = "",
    expires_at: datetime | None = None,
) -> Link:
    touch(run.instance)
    link = Link.objects.create(
        run=run,
        created_by=user,
        note=note,
        hide_names=hide_names,
        hide_places=hide_places,
        expires_at=expires_at,
    )
    text = f"shared a result of “{run.instance}” by link, with names {'hidden' if hide_names else 'shown'}"
    activity.record(on=run.instance, user=user, action="link.created", text=text)
    return link


@transaction.atomic
def revoke_link(*, link: Link, user: User) -> None:
    instance = link.run.instance
    link.delete()
    activity.record(on=instance, user=user, action="link.revoked", text=f"revoked a link to “{instance}”")


def open_link(token: str) -> Link:
    """The link, or the same 404 whether it is unknown, revoked, expired or in the bin."""
    links = Link.objects.select_related("run__instance").filter(run__instance__binned_at=None)
    link = links.filter(token=token).first()
    if link is None or link.expired:
        raise NotFound("This link does not work. It may have expired or been revoked.")
    return link


def mask_for(link: Link, versions: Sequence[solver.Instance]) -> Mask:
    """The lot is drawn from the link's id, which its holders never see. Each link numbers people anew."""
    seed = int.from_bytes(hashlib.sha256(link.pk.bytes).digest())
    return Mask(versions, seed=seed, hide_places=link.hide_places, others=_other_people(link.run))


def _other_people(run: Run) -> Iterator[str]:
    """The names that the site knows besides those in the preferences."""
    members = User.objects.filter(Q(memberships__team=run.instance.team_id) | Q(pk=run.created_by_id))
    yield from chain.from_iterable(members.values_list("name", "email"))
    headings, rows = extra_columns(version.pk for version in run.versions)
    for column, heading in enumerate(headings):
        if names_people(heading):
            yield from {cells[column] for cells in rows.values()}
