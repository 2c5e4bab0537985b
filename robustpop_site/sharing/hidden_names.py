"""A result as a link that hides names shows it."""

from collections.abc import Sequence
from itertools import chain

from django.db.models import Q

from robustpop_site.accounts.models import User
from robustpop_site.imports.extras import extra_columns
from robustpop_site.presentation.timetable import TimetableListing
from robustpop_site.runs import contents
from robustpop_site.runs.contents import RunContents
from robustpop_site.runs.models import Run
from robustpop_site.runs.timetables import load_round, load_timetable
from robustpop_site.sharing.masks import Mask
from robustpop_site.sharing.mentions import names_people, revealing_places
from robustpop_site.sharing.models import Link
from robustpop_site.sharing.student_numbers import holds_identifiers
from solver import Instance


def numbered_versions(run: Run) -> list[str]:
    """What stands for the names of a run's versions."""
    return [f"Version {number}" for number in range(1, run.inputs.count() + 1)]


def load_masked(link: Link) -> RunContents:
    return contents.remember(f"link:{link.pk}:{link.run.revision}", link.run, lambda: _masked(link))


def load_masked_timetable(link: Link) -> TimetableListing:
    def work() -> TimetableListing:
        real = load_timetable(link.run)
        mask = _mask(link, real.instances)
        return TimetableListing([*map(mask.instance, real.instances)], mask.timetable(real.timetable))

    return contents.remember(f"link:{link.pk}:timetable", link.run, work)


def load_masked_round(link: Link, number: int) -> RunContents:
    """People have the numbers that they have in the whole timetable."""

    def work() -> RunContents:
        mask = _mask(link, load_timetable(link.run).instances)
        name = load_masked_timetable(link).timetable["names"][number - 1]
        return _under(mask, load_round(link.run, number), [name])

    return contents.remember(f"link:{link.pk}:round:{number}", link.run, work)


def _masked(link: Link) -> RunContents:
    real = contents.read_run(link.run)
    return _under(_mask(link, real.versions), real, numbered_versions(link.run))


def _mask(link: Link, versions: Sequence[Instance]) -> Mask:
    if not (link.screened or link.hide_places):
        _screen_places(link, versions)
    # A link's holders never see its id, so each link numbers people in a way of its own.
    return Mask(versions, lot=link.pk.bytes, secret_places=link.secret_places)


def _under(mask: Mask, real: RunContents, version_names: Sequence[str]) -> RunContents:
    solution = mask.solution(real.solution, version_names)
    if (shown := solution.get("lottery")) and (lottery := real.solution.get("lottery")):
        # Here a draw has a seed of its own, which is meant for the public and settles no tie between people.
        shown["draw"] = lottery["draw"]
    return RunContents(
        [mask.instance(version) for version in real.versions],
        solution,
        mask.pairs(real.pins),
        mask.pairs(real.bans),
    )


def _screen_places(link: Link, versions: Sequence[Instance]) -> None:
    """Settle once which places give someone away, so that the numbers do not shift as the team changes."""
    run = link.run
    members = User.objects.filter(Q(memberships__team=run.instance.team_id) | Q(pk=run.created_by_id))
    headings, rows = extra_columns(version.pk for version in run.versions)
    columns = list(zip(*rows.values(), strict=True))
    named = [cells for heading, cells in zip(headings, columns, strict=False) if names_people(heading)]
    numbered = [position for position, cells in enumerate(columns) if holds_identifiers(cells)]
    found = revealing_places(
        versions,
        others=chain(*members.values_list("name", "email"), *named),
        identifiers={person: [cells[position] for position in numbered] for person, cells in rows.items()},
    )
    link.secret_places, link.screened = sorted({*found, *(link.secret_places or ())}), True
    if not link._state.adding:
        Link.objects.filter(pk=link.pk).update(secret_places=link.secret_places, screened=True)
