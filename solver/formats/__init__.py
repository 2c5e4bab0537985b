"""Read instances from the files that people have, and write them back.

>>> reading = read(Source.from_text("Ada: Robot, (Bridge, Garden), Robot"))
>>> reading.instance.agent_list(0)
['Robot', ['Bridge', 'Garden']]
>>> print(reading.repairs[0])
the text, line 1: “Ada” lists “Robot” twice; the first is kept

A parser turns a file into a `Draft` of names, lists and lines. `catalogue` settles which names are the
same job, and `assembly` repairs the lists and builds the instance. What a file leaves open goes through
`ReadContext.decide`, which takes the user's answer, or assumes one on the record, or stops to ask.
"""

from solver.formats.allocation import MatchingReading, read_matching
from solver.formats.options import (
    LAYOUTS,
    MEGABYTE,
    SIDE_ROLES,
    VIEW_ROLES,
    WORDS,
    Limits,
    Options,
    Source,
    TooMuch,
)
from solver.formats.reader import read
from solver.formats.report import REPAIRS, Extras, Findings, Question, ReadError, Reading, Repair, TableView
from solver.formats.rosters import ListedPerson, ListedPlace, Roster, read_people, read_places
from solver.formats.slots import Slot, offered_slots, read_slots
from solver.formats.wanted_places import OwnNumbers, own_numbers
from solver.formats.writers import WRITERS, Written, write

__all__ = [
    "LAYOUTS",
    "MEGABYTE",
    "REPAIRS",
    "SIDE_ROLES",
    "VIEW_ROLES",
    "WORDS",
    "WRITERS",
    "Extras",
    "Findings",
    "Limits",
    "ListedPerson",
    "ListedPlace",
    "MatchingReading",
    "Options",
    "OwnNumbers",
    "Question",
    "ReadError",
    "Reading",
    "Repair",
    "Roster",
    "Slot",
    "Source",
    "TableView",
    "TooMuch",
    "Written",
    "offered_slots",
    "own_numbers",
    "read",
    "read_matching",
    "read_people",
    "read_places",
    "read_slots",
    "write",
]
