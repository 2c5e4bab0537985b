"""Read instances from the files that people have, and write them back.

>>> reading = read(Source.from_text("Ada: Robot, (Bridge, Garden), Robot"))
>>> reading.instance.agent_list(0)
['Robot', ['Bridge', 'Garden']]
>>> print(reading.repairs[0])
the text, line 1: “Ada” lists “Robot” twice; the first is kept

A parser turns a file into a `Draft` of names and line numbers. `catalogue` settles which names are the
same job, and `assembly` repairs the lists and builds the instance. What a file leaves open goes through
`ReadContext.decide`, which takes the user's answer, or assumes one on the record, or stops to ask.
"""

from solver.formats.allocation import MatchingReading, read_matching
from solver.formats.options import LAYOUTS, MEGABYTE, WORDS, Limits, Options, Source, TooMuch
from solver.formats.reader import read
from solver.formats.report import REPAIRS, Extras, Findings, Question, ReadError, Reading, Repair
from solver.formats.writers import WRITERS, Written, write

__all__ = [
    "LAYOUTS",
    "MEGABYTE",
    "REPAIRS",
    "WORDS",
    "WRITERS",
    "Extras",
    "Findings",
    "Limits",
    "MatchingReading",
    "Options",
    "Question",
    "ReadError",
    "Reading",
    "Repair",
    "Source",
    "TooMuch",
    "Written",
    "read",
    "read_matching",
    "write",
]
