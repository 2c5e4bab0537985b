import pytest

from robustpop_site.lru_cache import LruCache


def test_the_oldest_answers_go_first_and_failures_take_no_room():
    cache, worked = LruCache(most=10, most_weight=2), []

    def ask(key):
        return cache.remember(key, 1, lambda: worked.append(key) or 1 / key)

    assert [ask(key) for key in (1, 2, 1, 4)] == [1, 0.5, 1, 0.25]
    with pytest.raises(ZeroDivisionError):
        ask(0)
    assert [ask(key) for key in (1, 4, 2)] == [1, 0.25, 0.5]
    assert worked == [1, 2, 4, 0, 2]
