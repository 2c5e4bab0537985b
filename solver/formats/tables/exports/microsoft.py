"""A quiz in Microsoft Forms: `Points - Question` holds marks, beside the question or its feedback."""

from solver.formats.cells import fold
from solver.formats.tables.exports.export import Export


def recognise(rows: list[list[str]]) -> Export | None:
    """The export, if the first of `rows` heads one. `Points - Robot` alone may be a place's score."""
    keys = [fold(heading) for heading in rows[0]]
    marks = {f"points - {key.removeprefix('feedback - ')}" for key in keys}
    points = {column for column, key in enumerate(keys) if key in marks}
    return Export("Microsoft Forms", rows[0], aside=points) if points else None
