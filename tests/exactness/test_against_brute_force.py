"""A quick sample of `python -m benchmarks.exactness`."""

from tests.exactness.agreement import check_plan_and_front, check_schedule


def test_plans_and_pareto_sets_are_those_of_brute_force():
    met = {check_plan_and_front(seed, verified=seed < 5) for seed in range(40)}
    assert met >= {"exact", "exact, with plans passed over", "cannot meet the limits"}


def test_schedules_are_those_of_brute_force_under_each_limit_on_operations():
    assert {check_schedule(seed, verified=seed < 3) for seed in range(21)} >= {
        "exact",
        "cannot meet the limits",
    }
