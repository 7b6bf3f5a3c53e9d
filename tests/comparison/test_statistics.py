import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hsop.results.standings import find_standings
from hsop.search.rivals.trials import KEPT_STEPS, pace, thinned
from schemas.comparison import Progress, Trial

pytestmark = pytest.mark.filterwarnings("error")


def standings(*rows):
    """Each row holds one algorithm's losses. A negative one breaks a limit, and None has no solution."""
    return find_standings(
        [
            Trial(
                trial=0,
                label=str(label),
                seed=seed,
                loss_kw=loss and abs(loss),
                feasible=loss is not None and loss >= 0,
                evaluations=1,
                seconds=seed,
            )
            for label, row in enumerate(rows)
            for seed, loss in enumerate(row)
        ]
    )


def history(losses, infeasible=0):
    return [
        Progress(iteration=at, evaluations=at, seconds=0, loss_kw=loss, feasible=at >= infeasible)
        for at, loss in enumerate(losses)
    ]


def test_a_clean_sweep_has_the_textbook_figures():
    first, second, third = standings(
        *([100 + seed * step + step for seed in range(10)] for step in (1, 2, 3))
    )
    assert (first.best_kw, first.mean_kw, first.worst_kw, first.mean_seconds) == (101, 105.5, 110, 4.5)
    assert first.deviation_kw == pytest.approx(math.sqrt(82.5 / 9))
    assert [each.mean_rank for each in (first, second, third)] == [1, 2, 3]
    assert (first.wilcoxon_p, second.wilcoxon_p) == (None, pytest.approx(2 / 2**10))
    assert first.friedman_p == pytest.approx(math.exp(-20 / 2))  # chi-squared of 20, with 2 degrees


def test_the_same_plan_solved_twice_is_a_tie():
    found = standings([100, 100], [100 + 1e-7, 100], [100, 100 - 1e-7])
    assert [(each.mean_rank, each.friedman_p) for each in found] == [(2, 1)] * 3
    assert found[1].wilcoxon_p == 1


def test_a_trial_that_breaks_a_limit_ranks_last_however_little_it_loses():
    good, broken, unsolved = standings([100, 120], [-50, 110], [None, None])
    assert [each.mean_rank for each in (good, broken, unsolved)] == [1.5, 1.75, 2.75]
    assert (broken.feasible_trials, broken.best_kw, broken.deviation_kw) == (1, 110, None)
    assert (unsolved.feasible_trials, unsolved.mean_kw) == (0, None)


@given(st.integers(1, 4), st.integers(1, 5), st.data())
def test_any_mix_of_ties_and_failures_gives_numbers(algorithms, seeds, data):
    row = st.lists(st.sampled_from([None, -1.0, 0.0, 1.0, 2.0]), min_size=seeds, max_size=seeds)
    found = standings(*(data.draw(row) for _ in range(algorithms)))
    assert sum(each.mean_rank for each in found) == pytest.approx(algorithms * (algorithms + 1) / 2)
    assert all(p is None or 0 <= p <= 1 for each in found for p in (each.wilcoxon_p, each.friedman_p))


def test_pace_follows_the_papers_definitions():
    assert pace(history([200, 150, 120, 104, 104, 102, 102, 100.5, 100.5, 100.5, 100])) == pytest.approx(
        {
            "iterations_to_95": 3,
            "iterations_to_99": 7,
            "early_rate_kw": 40,
            "middle_rate_kw": 19.5 / 6,
            "late_rate_kw": 0.25,
        }
    )


def test_pace_starts_with_the_first_plan_within_the_limits():
    measures = pace(history([None, 50, 120, 110, 100, 100], infeasible=2))
    assert (measures["iterations_to_95"], measures["early_rate_kw"]) == (4, 0)
    assert pace(history([90, 80], infeasible=2)) == {}


def test_thinning_keeps_both_ends_and_each_new_best_while_there_is_room():
    assert [step.iteration for step in thinned(history([9, 9, 8, 8, 8, 7, 7, 7]))] == [0, 2, 5, 7]
    kept = [step.iteration for step in thinned(history(range(5000, 0, -1)))]
    assert (kept[:3], kept[-1]) == ([0, 1, 2], 4999)
    assert len(kept) <= KEPT_STEPS + 2
