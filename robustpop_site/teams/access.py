"""The one access rule, for ids in paths, queries and bodies alike.

Everything belongs to a team. Outsiders get 404, members whose role is too low get 403, and what is in
the bin is hidden, with all that hangs from it. A model joins the rule by naming the foreign key that
leads towards its team:

    class Version(Authored):
        access_parent = "instance"

    version = access.get(user, Version, id, need=Role.EDITOR)
    versions = access.visible(user, Version).filter(name="Draft")
"""

from collections.abc import Iterable
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import Model, OuterRef, QuerySet, Subquery
from rest_framework.exceptions import NotFound, PermissionDenied

from robustpop_site.accounts.models import User
from robustpop_site.teams.models import Membership, Role, Team

M = TypeVar("M", bound=Model)

STRENGTH: dict[str, int] = {Role.VIEWER: 0, Role.EDITOR: 1, Role.OWNER: 2}


def visible(user: User, source: type[M] | QuerySet[M], *, binned: bool = False) -> QuerySet[M]:
    """The rows that `user` may read, each with `my_role`. With `binned`, those in the bin instead."""
    rows: QuerySet[Any] = source if isinstance(source, QuerySet) else source._default_manager.all()
    model: Any = rows.model
    path = ""
    while model is not Team:
        if hasattr(model, "binned_at"):
            rows = rows.filter(**{f"{path}binned_at__isnull": not binned})
        path += f"{model.access_parent}__"
        model = model._meta.get_field(model.access_parent).related_model
    team = path.removesuffix("__") or "pk"
    mine = Membership.objects.filter(user=user)
    role = Subquery(mine.filter(team=OuterRef(team)).values("role"))
    return rows.filter(**{f"{team}__in": mine.values("team")}).annotate(my_role=role)


def get(
    user: User,
    source: type[M] | QuerySet[M],
    id: UUID | str,
    *,
    need: Role = Role.VIEWER,
    binned: bool = False,
) -> M:
    """One row, or a 404 or 403."""
    return get_many(user, source, [id], need=need, binned=binned)[0]


def get_many(
    user: User,
    source: type[M] | QuerySet[M],
    ids: Iterable[UUID | str],
    *,
    need: Role = Role.VIEWER,
    binned: bool = False,
) -> list[M]:
    """The rows in the order of `ids`, from one query, or a 404 or 403 if any is out of reach."""
    rows = visible(user, source, binned=binned)
    try:
        keys = [UUID(str(id)) for id in ids]
        found = rows.in_bulk(keys)
        wanted = [found[key] for key in keys]
    except (ValueError, KeyError):
        raise NotFound(
            f"There is no such {rows.model._meta.verbose_name}, or it is not yours to see."
        ) from None
    for row in wanted:
        require(row, need)
    return wanted


def role_of(row: Model) -> Role:
    """The caller's role in the team of a row that came from `get` or `visible`."""
    return Role(vars(row)["my_role"])


def require(row: Model, need: Role) -> None:
    """Refuse with 403 unless the caller, who fetched `row` here, has at least the role `need`."""
    if STRENGTH[role_of(row)] < STRENGTH[need]:
        who = "an owner" if need == Role.OWNER else "an editor or an owner"
        raise PermissionDenied(f"Only {who} of the team can do this.")
