from collections import Counter
from itertools import permutations

import numpy as np
import pytest

from benchmarks.threshold import share_with_popular
from solver import MODELS, InputError, Instance
from solver.editing.differences import Differences
from solver.examples.generator import generate

EVERYTHING = {"skew": 1, "ties": 0.3, "job_ties": 0.5, "max_capacity": 3, "versions": 3, "changing": 4}


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(("jobs", "length"), [(1, 1), (3, 5), (8, 4), (60, 4)])
def test_every_version_is_a_valid_instance(model, jobs, length):
    for version in generate(20, jobs, model=model, list_length=length, **EVERYTHING):
        assert Instance.from_dict(version.to_dict()) == version
        assert set(version.preferences.lengths) == {min(jobs, length)}


def test_the_seed_decides_everything():
    first, again, other = (generate(30, model="two-sided", seed=seed, **EVERYTHING) for seed in (1, 1, 2))
    assert first == again
    assert first[0] != other[0]


def test_ties_and_versions_leave_the_drawn_order_alone():
    plain, rich = generate(30)[0], generate(30, ties=0.5, versions=2, max_capacity=4)[0]
    assert np.array_equal(plain.preferences.item, rich.preferences.item)


@pytest.mark.parametrize("skew", [0, 1.5])
@pytest.mark.parametrize(("jobs", "length"), [(4, 3), (10, 3)], ids=["by race", "in turn"])
def test_lists_follow_the_law_of_drawing_without_replacement(jobs, length, skew):
    agents = 200_000
    [instance] = generate(agents, jobs, list_length=length, skew=skew)
    seen = Counter(map(tuple, instance.preferences.item.reshape(agents, length).tolist()))
    weights = np.arange(1.0, jobs + 1) ** -skew
    for order in permutations(range(jobs), length):
        drawn = weights[list(order)]
        expected = agents * np.prod(drawn / (weights.sum() - drawn.cumsum() + drawn))
        assert abs(seen[order] - expected) < 5 * expected**0.5 + 2


def test_the_steepest_skew_repeats_no_job():
    [instance] = generate(200, 100_000, list_length=100, skew=5)
    assert not instance.preferences.has_repeats(100_000)


def test_jobs_rank_exactly_those_who_list_them():
    [instance] = generate(50, 70, model="two-sided")
    wanted = {(a, job) for i, a in enumerate(instance.agents) for job in instance.agent_list(i)}
    assert wanted == {(a, job) for j, job in enumerate(instance.jobs) for a in instance.job_list(j)}


def test_ties_keep_to_their_side_and_their_length():
    [instance] = generate(200, 20, model="two-sided", job_ties=0.9, longest_tie=4)
    assert (instance.preferences.longest_tie, instance.rankings.longest_tie) == (1, 4)
    [instance] = generate(200, 20, model="two-sided", ties=1)
    assert (instance.preferences.longest_tie, instance.rankings.longest_tie) == (5, 1)


def test_capacities_cover_their_range():
    assert set(generate(5, 200, capacity=2, max_capacity=4)[0].capacity) == {2, 3, 4}


@pytest.mark.parametrize("swaps", [1, 2, 50])
def test_the_same_agents_change_in_every_version(swaps):
    first, *later = generate(40, ties=0.5, versions=4, changing=7, swaps=swaps)
    changed = {tuple(Differences(first, version).names("agent")) for version in later}
    assert [len(names) for names in changed] == [7]


@pytest.mark.parametrize(
    "options",
    [{"jobs": 0}, {"skew": float("nan")}, {"ties": 2}, {"changing": 11}, {"seed": -1}, {"list_length": 2.5}],
)
def test_a_bad_option_is_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        generate(10, **options)


def test_popular_matchings_appear_across_mahdians_threshold():
    below, above = (share_with_popular(3000, ratio, trials=10, list_length=20) for ratio in (1.25, 1.6))
    assert below <= 0.1 and above >= 0.9
