"""Several places a person, given out in rounds: from seats that the rounds share, or one in each time slot.

>>> from solver import Instance
>>> lists = {"Ada": ["Robot", "Kite"], "Ben": ["Robot", "Kite"]}
>>> seats = {"Robot": {"capacity": 2}, "Kite": {"capacity": 2}}
>>> solve_rounds(Instance.from_dict({"model": "one-sided", "agents": lists, "jobs": seats}), each=2).places
{'Ada': ['Robot', 'Kite'], 'Ben': ['Robot', 'Kite']}

Each round is an ordinary instance with an ordinary checked result. The `planner` looks ahead, so that no
round uses up what a later one needs, and `fairness` favours those who have done worse so far.
"""

from solver.rounds.documents import Move, TimetableDocument, Unmet
from solver.rounds.files import (
    TIMETABLE_FORMATS,
    TimetableReport,
    by_person,
    by_place,
    claim_tables,
    given_seats,
)
from solver.rounds.replay import Replay
from solver.rounds.request import MOST_ROUNDS
from solver.rounds.slot_instances import slot_problems, time_slots
from solver.rounds.timetable import SECONDS_A_ROUND, Round, Timetable, solve_rounds
from solver.rounds.wording import round_text, timetable_verdict

__all__ = [
    "MOST_ROUNDS",
    "SECONDS_A_ROUND",
    "TIMETABLE_FORMATS",
    "Move",
    "Replay",
    "Round",
    "Timetable",
    "TimetableDocument",
    "TimetableReport",
    "Unmet",
    "by_person",
    "by_place",
    "claim_tables",
    "given_seats",
    "round_text",
    "slot_problems",
    "solve_rounds",
    "time_slots",
    "timetable_verdict",
]
