"""RobustPop's own CSV export, whose meaning needs no guessing."""

from solver.formats.options import Options
from solver.formats.tables.exports.export import Export


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one."""
    if rows[0][:4] != ["Person", "Place", "Rank", "Capacity"]:
        return None
    options = Options(
        person_columns=("#1",),
        job_column="#2",
        rank_column="#3",
        best="low",
        job_best="low" if "Rank by place" in rows[0] else None,
        priority_column="Weight" if "Weight" in rows[0] else None,
        priority="weight",
        assigned_column="Assigned to" if "Assigned to" in rows[0] else None,
    )
    return Export("RobustPop", rows[0], options=options)
