from collections import OrderedDict

import pytest

from robustpop_site.analysis import memory


def test_the_oldest_answers_go_first_and_failures_take_no_room(monkeypatch):
    monkeypatch.setattr(memory, "_slots", OrderedDict())
    monkeypatch.setattr(memory, "MOST_WEIGHT", 2)
    worked = []

    def ask(key):
        return memory.remember(key, 1, lambda: worked.append(key) or 1 / key)

    assert [ask(key) for key in (1, 2, 1, 4)] == [1, 0.5, 1, 0.25]
    with pytest.raises(ZeroDivisionError):
        ask(0)
    assert list(memory._slots) == [1, 4]
    assert worked == [1, 2, 4, 0]
