"""Storing instances that were made without a file. Callers check access first."""

from collections.abc import Sequence

from django.db import transaction

import solver
from robustpop_site.accounts.models import User
from robustpop_site.library import services as library
from robustpop_site.library.models import Instance
from robustpop_site.teams.models import Team


@transaction.atomic
def store_versions(
    *,
    user: User,
    team: Team,
    versions: Sequence[solver.Instance],
    names: Sequence[str],
    name: str,
    description: str,
    tags: Sequence[str],
) -> Instance:
    """A new instance, each of whose later versions is based on its first."""
    instance = library.create_instance(
        team=team,
        user=user,
        name=name,
        contents=versions[0],
        version_name=names[0],
        description=description,
        tags=tags,
    )
    first = instance.versions.get()
    for contents, title in zip(versions[1:], names[1:], strict=True):
        library.add_version(instance=instance, user=user, contents=contents, name=title, based_on=first)
    return instance
