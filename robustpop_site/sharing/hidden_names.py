"""A result as a link that hides names shows it."""

from robustpop_site.runs import contents
from robustpop_site.runs.contents import RunContents
from robustpop_site.runs.models import Run
from robustpop_site.sharing.masks import Mask
from robustpop_site.sharing.models import Link


def numbered_versions(run: Run) -> list[str]:
    """What stands for the names of a run's versions."""
    return [f"Version {number}" for number in range(1, run.inputs.count() + 1)]


def load_masked(link: Link) -> RunContents:
    return contents.remember(f"link:{link.pk}", link.run, lambda: _masked(link))


def _masked(link: Link) -> RunContents:
    real = contents.read_run(link.run)
    # A link's holders never see its id, so each link numbers people in a way of its own.
    mask = Mask(real.versions, lot=link.pk.bytes, secret_places=link.secret_places)
    return RunContents(
        [mask.instance(version) for version in real.versions],
        mask.solution(real.solution, numbered_versions(link.run)),
        mask.pairs(real.pins),
        mask.pairs(real.bans),
    )
