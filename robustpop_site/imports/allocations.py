"""Reading an existing allocation against stored versions."""

from collections.abc import Sequence
from dataclasses import replace

from robustpop_site.imports import conf
from robustpop_site.imports.extras import extra_columns
from robustpop_site.library.contents import load_version
from robustpop_site.library.models import Version
from solver.formats import Extras, MatchingReading, Source, read_matching

BYTES_A_PERSON = 2000


def read_allocation(data: bytes, name: str, versions: Sequence[Version]) -> MatchingReading:
    """People may go by a student number or an address from the uploaded form. Raises `InputError`.

    This may run in the web process, so the file may be no larger than its people could need.
    """
    limits = conf.limits()
    size = min(limits.size, 2_000_000 + BYTES_A_PERSON * max(version.agent_count for version in versions))
    contents = [load_version(version) for version in versions]
    extras = Extras(*extra_columns(version.pk for version in versions))
    return read_matching(Source(data, name), contents, extras=extras, limits=replace(limits, size=size))
