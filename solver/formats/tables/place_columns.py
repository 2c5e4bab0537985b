"""What each column of a table of places or supervisors is for, by the names of `SIDE_ROLES`.

Headings show the numbers' roles. The column that names the places is the one that best covers what
people chose, because a sheet often has both a number and a name.
"""

import re
from collections.abc import Mapping

from solver.errors import InputError, Problem
from solver.formats.cells import fold, number, typed_seats
from solver.formats.names import Names
from solver.formats.report import ReadContext
from solver.formats.tables import supervisor_columns, words
from solver.formats.tables.scales import grade
from solver.formats.tables.table import Table, reference

Roles = dict[str, int]
PLACE_ROLES = frozenset(
    {"seats", "minimum", "may-close", "supervisor", "supervisor-seats", "supervisor-minimum"}
)
"""The roles that state a fact about a place, besides its names."""
_OF_PEOPLE = (words.LOWER, words.CAPACITY, words.PERSON, words.GROUP, words.JOB, words.NUMBER)
_FILLER = re.compile(
    r"of|per|nb|de|d|at|the|bound|team|class|required|needed|total|workload|tn|zahl|enroll?ment|to|run|"
    r"children|kids|kinder|enfants|players|volunteers|delegates|guests"
)
_SEATS = re.compile(
    r"\b(seats|places|spots|spaces|slots|vacancies|platze|plaatsen|plazas)\b|capaci|kapa[zcs]it"
)
_WHERE_OR_WHEN = re.compile(
    r"\b(room|hall|venue|floor|building|raum\w*|lokaal|salle|aula|year|jahr|jaar|annee|level|semester)\b"
)
_TAKEN = re.compile(r"\b(taken|occupied|filled|booked|enrolled|belegt|bezet)\b")
_TEAMS = re.compile(r"((number|num|no) (of )?|# ?(of )?|anzahl )?(teams|groups|sections|tables|gruppen)")
_ONE_TEAM = re.compile(r"(team|group|section) size|per (team|group|section|table)|pro gruppe")
_DEMAND = re.compile(r"\b(votes|applicants|applications|requests|responses|chosen|count of|sum of)\b")
_DEPUTY = re.compile(r"\b(second|secondary|co|deputy|2)\b|^zweit")
_BY_HAND = "name its columns by hand (--side-columns)"


def is_count(table: Table, column: int) -> bool:
    """Whether `column` of `table` mostly holds numbers."""
    return table.mostly(column, lambda cell: typed_seats(cell) is not None or number(cell) is not None, 0.6)


def _counts_people(table: Table, column: int) -> bool:
    """`Min. students` does, and `Min. grade` or `Duration (min)` does not."""
    parts = words.plain(table.headings[column]).split()
    return all(_FILLER.fullmatch(part) or any(kind.search(part) for kind in _OF_PEOPLE) for part in parts)


def _limit_roles(table: Table) -> dict[str, list[int]]:
    """The columns whose headings speak of a bound, by role, the likeliest first."""
    found: dict[str, list[int]] = {}
    after_supervisor = False
    for c, heading in enumerate(table.headings):
        text, counts = words.plain(heading), is_count(table, c) or not table.values(c)
        owner = "supervisor-" * (
            after_supervisor or (table.says(c, words.GROUP) and not _ONE_TEAM.search(text))
        )
        if _measures_something_else(table, c):
            continue
        if counts and _TEAMS.fullmatch(text):
            found.setdefault("teams", []).append(c)
        elif table.says(c, words.LOWER) and counts:
            found.setdefault(f"{owner}minimum" if _counts_people(table, c) else "", []).append(c)
        elif (
            table.says(c, words.CAPACITY)
            and (counts or not words.JOB.fullmatch(text))
            and not text.endswith(" id")
        ):
            of_projects = re.search(r"(number of|max|maximum) (\w+ )?projects", text)
            found.setdefault("project-limit" if of_projects else f"{owner}seats", []).append(c)
        elif table.says(c, words.GROUP) and any(is_count(table, seen) for seen in found.get("seats", ())):
            after_supervisor = True  # `Project, Seats, Supervisor, Max` ends with the supervisor's limit.
    if len(seats := found.get("seats", [])) > 1 and "supervisor-seats" not in found:
        # `Supervisor, Max, Project, Seats` begins with the supervisor's limit.
        between = [c for c in range(seats[0] + 1, seats[1]) if _names_places(table, c)]
        if between and seats[0] and table.says(seats[0] - 1, words.GROUP):
            found["supervisor-seats"] = [seats.pop(0)]
    for columns in found.values():
        columns.sort(key=lambda c: _strength(table, c), reverse=True)
    # Whatever `Max. rowers` counts, `Min. rowers` counts too.
    counted = [_subject(table, c) for c in found.get("seats", [])[:1]]
    if twins := [c for c in found.pop("", []) if _subject(table, c) in counted]:
        found.setdefault("minimum", twins)
    return found


def _subject(table: Table, column: int) -> list[str]:
    return words.MOST.sub("", words.LOWER.sub("", words.plain(table.headings[column]))).split()


def _measures_something_else(table: Table, column: int) -> bool:
    """`Max. age` and `Number of votes` do, and `Seats per grade` or `Max. students per hour` does not."""
    if table.says(column, _DEMAND) and not (table.says(column, words.MOST) or table.says(column, _SEATS)):
        return True
    return table.says(column, words.MEASURE) and not any(
        table.says(column, kind) for kind in (words.PERSON, _SEATS)
    )


def _strength(table: Table, column: int) -> tuple[bool, ...]:
    most, people = table.says(column, words.MOST), _counts_people(table, column)
    plainly = people and (most or table.says(column, _SEATS))
    return (
        is_count(table, column),
        not table.says(column, words.TARGET),
        not table.says(column, _WHERE_OR_WHEN),
        most and people,
        plainly,
        most,
        people,
    )


def rule_columns(table: Table) -> Roles:
    """The columns of `table` whose headings give seats, minimums, or leave to close."""
    roles = {role: columns[0] for role, columns in _limit_roles(table).items()}
    if "supervisor-minimum" in roles and not any(
        table.says(c, words.GROUP) for c in table.filled if not is_count(table, c)
    ):
        roles.setdefault("minimum", roles.pop("supervisor-minimum"))
    if "teams" in roles and not ("seats" in roles and table.says(roles["seats"], _ONE_TEAM)):
        del roles["teams"]
    for c in range(table.width):
        yes_or_no = not table.values(c) or table.mostly(
            c, lambda value: value in ("0", "1") or grade(value) is not None, 0.5
        )
        vague = table.says(c, words.MUST_RUN) or words.plain(table.headings[c]) == "optional"
        if yes_or_no and ("minimum" in roles if vague else table.says(c, words.MAY_CLOSE)):
            roles.setdefault("may-close", c)
    return roles


def headed_roles(table: Table) -> Roles:
    """The roles that the headings of `table` show, with the first likely column as `place`."""
    roles = rule_columns(table)
    spare = [c for c in range(table.width) if c not in roles.values()]
    groups = [c for c in spare if table.says(c, words.GROUP) and not table.says(c, words.EMAIL)]
    groups.sort(key=lambda c: table.says(c, _DEPUTY))
    if not groups and "seats" not in roles and "supervisor-seats" in roles:  # `Club, Group capacity`.
        roles["seats"] = roles.pop("supervisor-seats")
    if not groups and (named := _limit_named_after_column(table)):
        roles |= named
    elif groups:
        numbered = [c for c in groups if table.says(c, words.NUMBER) or is_count(table, c)]
        roles["supervisor"] = next((c for c in groups if c not in numbered and table.values(c)), groups[0])
        if numbered and numbered[0] != roles["supervisor"]:
            roles["supervisor-alias"] = numbered[0]
        if addresses := [c for c in spare if table.says(c, words.EMAIL)]:
            roles["supervisor-email"] = addresses[0]
    if described := [c for c in spare if table.says(c, words.DESCRIPTION)]:
        roles["description"] = described[0]
    if places := [c for c in table.filled if c not in (*roles.values(), *groups) and _names_places(table, c)]:
        roles["place"] = places[0]
    return roles


def _limit_named_after_column(table: Table) -> Roles:
    """Beside the seats, `Department limit` is that of each `Department`, whatever the word is."""
    limits = _limit_roles(table).get("seats", [])
    row_each = len(limits) > 1 and any(_all_differ(table, c) and not is_count(table, c) for c in table.filled)
    for limit in limits[:10] if row_each else ():
        for c in table.filled[:40]:
            name, owners = words.plain(table.headings[c]), table.values(c)
            if (
                f" {name} " in f" {words.plain(table.headings[limit])} "
                and c not in limits
                and not table.says(c, _WHERE_OR_WHEN)
                and len({(cells[c], cells[limit]) for _, cells in table.sample})
                == len(set(owners))
                < len(owners)
            ):
                seats = next(other for other in limits if other != limit)
                return {"seats": seats, "supervisor": c, "supervisor-seats": limit}
    return {}


def _names_places(table: Table, column: int) -> bool:
    return table.says(column, words.JOB) or bool(words.NAMING.fullmatch(words.plain(table.headings[column])))


def coverage(table: Table, column: int, chosen: Names) -> tuple[int, int]:
    """How many of the `chosen` places `column` of `table` names exactly, and how many at all."""
    values = set(table.values(column)[:500])
    return len({*map(chosen.same, values)} - {None}), len({*map(chosen.resembles, values)} - {None})


def find_roles(table: Table, chosen: Names, given: Mapping[str, int], context: ReadContext) -> Roles:
    """The role of each column that has one.

    Args:
        table: A table with a row for each place, or for each supervisor.
        chosen: The places on people's lists.
        given: The roles that are already settled.
        context: Where a doubt about the seats is put on record.

    Raises:
        InputError: No column names the places, or the user must say which holds the seats.
    """
    roles = {role: c for role, c in headed_roles(table).items() if c not in given.values()} | dict(given)
    headed_place = roles.pop("place", None) if "place" not in given else None
    if not given and (unheaded := supervisor_columns.unheaded_supervisor(table, chosen)):
        roles |= unheaded
        message = f"{table.labels(list(unheaded.values()))} are taken as the supervisor and their limit"
        context.repair("caution", f"{message}; if they are not, {_BY_HAND}", table.place)
    if "seats" not in given:
        _settle_seats(table, roles, chosen, headed_place, context)
        if supervisor_columns.limit_written_once(table, roles):
            roles["supervisor-seats"] = roles.pop("seats")
    spare = [c for c in table.filled if c not in roles.values() and not _ranks_people(table, c)]
    keys = _keys(table, spare, chosen, headed_place)
    if (
        keys
        and not (table.header_row or given)
        and (lists := [c for c in spare if _lists_chosen(table, c, chosen)])
    ):
        owners = [c for c in keys if c not in lists and not coverage(table, c, chosen)[0]]
        if owners and not any(coverage(table, c, chosen)[0] for c in keys if c not in lists):
            return roles | {"supervisor": owners[0], "place": lists[0]}
    if "place" not in roles:
        # A table of supervisors has no column of places, unless one is headed so or holds what people chose.
        has_places = "supervisor" not in roles or (headed_place is not None and "supervisor" not in given)
        if keys and (has_places or coverage(table, keys[0], chosen)[0] or keys[0] == headed_place):
            roles["place"] = keys.pop(0)
        elif has_places and spare:
            roles["place"] = next((c for c in spare if not is_count(table, c)), spare[0])
        elif has_places:
            raise InputError(Problem(f"expected a column that names the places; {_BY_HAND}", table.place))
    if "place" in roles:
        _add_other_names(table, roles, spare, keys, chosen)
    return roles


def _add_other_names(table: Table, roles: Roles, spare: list[int], keys: list[int], chosen: Names) -> None:
    """Further columns of names hold a supervisor's other places, or a second name for each place."""
    more = supervisor_columns.further_places(table, roles["place"], spare, chosen)
    unheaded = [c for c in keys if not table.header_row and not any(coverage(table, c, chosen))]
    if more and unheaded and unheaded[0] < roles["place"]:
        roles.setdefault("supervisor", unheaded[0])
    if more and "supervisor" in roles:
        roles |= {f"{supervisor_columns.FURTHER_PLACE}{c}": c for c in more}
    elif second := [c for c in keys if c not in more and _is_second_name(table, c, roles["place"], chosen)]:
        roles.setdefault("alias", second[0])


def _lists_chosen(table: Table, column: int, chosen: Names) -> bool:
    """`Kim,3,Robot;Kite` is a supervisor, with a limit and several places."""
    return table.mostly(column, lambda cell: ";" in cell and all(map(chosen.same, cell.split(";"))), 0.3)


def _keys(table: Table, spare: list[int], chosen: Names, headed: int | None) -> list[int]:
    """The columns that could name the places, the likeliest first."""
    covers = {c: coverage(table, c, chosen) for c in spare[:40]}

    def merit(c: int) -> tuple[int, ...]:
        named = _names_places(table, c) and not (not chosen and is_count(table, c))
        return *covers[c], _all_differ(table, c), named, not is_count(table, c), -c

    keys = [c for c in covers if c == headed or _all_differ(table, c) or covers[c][0] > 1]
    return sorted(keys, key=merit, reverse=True)


def _ranks_people(table: Table, column: int) -> bool:
    return (table.says(column, words.RANK) and not table.says(column, words.JOB)) or (
        table.says(column, words.CHOICE) and words.ordinal(table.headings[column]) is not None
    )


def _all_differ(table: Table, column: int) -> bool:
    return len(set(table.values(column))) >= 0.9 * len(table.sample)


def _is_second_name(table: Table, column: int, place: int, chosen: Names) -> bool:
    if not _all_differ(table, column) or (table.says(column, _SEATS) and is_count(table, column)):
        return False
    if coverage(table, column, chosen)[0] or _names_places(table, column) or table.says(column, words.NUMBER):
        return True
    return is_count(table, place) and not is_count(table, column)


def _settle_seats(table: Table, roles: Roles, chosen: Names, place: int | None, context: ReadContext) -> None:
    """Choose among several columns headed as seats, or among the numbers if no heading says."""
    headed = [
        c for c in _limit_roles(table).get("seats", ()) if c == roles.get("seats") or c not in roles.values()
    ]
    likely = counts = [c for c in headed if _strength(table, c) == _strength(table, headed[0])]
    vague = bool(headed) and not _counts_people(table, headed[0]) and not table.says(headed[0], _SEATS)
    rivals = [c for c in headed if vague and is_count(table, c) and _counts_people(table, c)]
    if any(table.says(c, _TAKEN) for c in table.filled):  # All the seats may be meant, or those left.
        rivals = [c for c in headed if c not in counts and is_count(table, c)]
    counts = counts + rivals
    # `Seats 2024` and `Seats 2025` differ in a word that only the user can weigh.
    twice = len({table.headings[c] for c in counts}) < len(counts)
    qualified = len(counts) > 1 and (twice or not _counts_people(table, counts[0]))
    is_open = bool(rivals) or (qualified and table.values(counts[0]) != table.values(counts[1]))
    if context.options.capacity_column and "supervisor-seats" not in roles:
        likely = table.find([context.options.capacity_column])[:1]
        counts = list(dict.fromkeys([*likely, *counts]))
    elif not roles.keys() & {"seats", "project-limit", *["supervisor-seats"] * bool(table.header_row)}:
        counts = [
            c for c in table.filled if c not in (*roles.values(), place) and _could_be_seats(table, c, chosen)
        ]
        # Places' numbers differ from each other; their capacities seldom all do.
        likely = [c for c in counts if not _may_number_places(table, c)] or counts
    if not counts:
        return
    day = fold(context.options.day or "\0")
    daily = [c for c in counts if table.says(c, words.WEEKDAY) or table.says(c, words.DAY)]
    likely = [c for c in counts if day in fold(table.headings[c])] or (
        counts
        if daily or (is_open and not context.options.capacity_column)
        else likely[:1]
        if headed
        else likely
    )
    column = likely[0]
    if len(counts) > 1:
        choices = {reference([c]): f"{table.label(c)}: {', '.join(table.values(c)[:3])}" for c in counts[:10]}
        default = reference(likely) if len(likely) == 1 else None
        question = "Which column holds the seats?"
        column = table.find([context.decide("capacity_column", question, choices, table.place, default)])[0]
    elif (vague or not headed) and table.headings[column] and not context.options.capacity_column:
        message = f"{table.label(column)} is taken as the number of seats; if it is not, {_BY_HAND}"
        context.repair("caution", message, table.place)
    for role in [role for role, c in roles.items() if c == column]:
        del roles[role]
    roles["seats"] = column


def _may_number_places(table: Table, column: int) -> bool:
    values = table.values(column)
    like_codes = table.mostly(column, lambda value: len(value) > 2)
    unlabelled = (like_codes and not table.headings[column]) or table.says(column, words.NUMBER)
    return len(set(values)) == len(values) and (unlabelled or column == table.filled[0])


def _could_be_seats(table: Table, column: int, chosen: Names) -> bool:
    values = table.values(column)
    kinds = (words.ASIDE, words.LOWER, words.JOB, words.MEASURE, _WHERE_OR_WHEN)
    other = any(table.says(column, kind) for kind in kinds)
    other |= table.mostly(column, re.compile(r"\d+\.").fullmatch)  # `1.` numbers a list.
    if not is_count(table, column) or other or _ranks_people(table, column):
        return False
    alone = sum(is_count(table, c) for c in table.filled) == 1
    counts_rows = len(values) > 2 and any(
        all(number(value) == k for k, value in enumerate(values, first)) for first in (0, 1)
    )
    if counts_rows and (column == table.filled[0] or not (alone or words.is_timely(table.headings[column]))):
        return False
    is_key = _all_differ(table, column) and coverage(table, column, chosen)[0] >= 0.8 * max(len(chosen), 1)
    is_id = table.says(column, words.NUMBER) and _all_differ(table, column) and column == table.filled[0]
    return not (is_id or (is_key and column == table.filled[0]))


def link_supervisors(tables: list[tuple[Table, Roles]], chosen: Names) -> None:
    """Mend the roles of those `tables` that name no `chosen` place but the supervisors in another table."""
    of_places = [
        (t, roles) for t, roles in tables if "place" in roles and coverage(t, roles["place"], chosen)[1]
    ]
    for limits, own in tables:
        if "place" not in own or coverage(limits, own["place"], chosen)[0] or "seats" not in own:
            continue
        for table, roles in of_places:
            spare = (
                [roles["supervisor"]]
                if "supervisor" in roles
                else [c for c in table.filled if c not in roles.values()]
            )
            keys = [own[role] for role in ("place", "alias", "supervisor") if role in own]
            if "supervisor" in roles and table is not limits:
                keys = _naming(limits, keys, Names(table.values(roles["supervisor"])))
            names = Names(value for key in keys for value in limits.values(key))
            column = next(
                (c for c in spare if table is not limits and table.mostly(c, names.same, 0.6)), None
            )
            if column is not None:
                roles["supervisor"] = column
                keys.sort(key=lambda key: is_count(limits, key))
                own.pop("alias", None)
                del own["place"]
                own |= dict(zip(("supervisor", "supervisor-alias"), keys, strict=False))
                break


def _naming(limits: Table, keys: list[int], supervisors: Names) -> list[int]:
    """The `keys` of `limits`, with as their second any other column that alone names the `supervisors`."""
    covers = {c: coverage(limits, c, supervisors)[0] for c in limits.filled[:40]}
    others = [c for c in covers if _all_differ(limits, c) and not is_count(limits, c)]
    best = max(others, key=covers.__getitem__, default=keys[0])
    return [keys[0], best] if covers.get(best, 0) > max(covers.get(key, 0) for key in keys) else keys
