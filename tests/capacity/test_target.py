import math
from itertools import product

import numpy as np
import pytest

import hsop
from adapters.planned_feeder import reinforced
from adapters.verification.verify import verify_outcome
from hsop.model.problem import compile_problem
from hsop.solver import POWER_FLOW, Evaluator
from schemas import Study
from tests.capacity.cases import IEEE33, ring, scaled, verified
from tests.engine.grids import Sketch


def options(feeder, **settings):
    return {each.way: each for each in verified(feeder, **settings).capacity.options}


def least_km(feeder, study):
    """By trying every choice of up to three more circuits on each closed branch."""
    lengths_km = {each.id: each.length_km for each in feeder.branches if each.closed}
    for added in sorted(
        product(range(4), repeat=len(lengths_km)), key=lambda a: np.dot(a, [*lengths_km.values()])
    ):
        problem = compile_problem(reinforced(feeder, dict(zip(lengths_km, added, strict=True))), study)
        if not Evaluator(problem).score(problem.as_given(), POWER_FLOW)["violation"][0]:
            return np.dot(added, [*lengths_km.values()])
    return None


@pytest.mark.parametrize(("target", "max_i_a"), [(1.5, None), (2.2, 100), (3.6, None)])
def test_reinforcement_is_the_least_of_all_choices(target, max_i_a):
    feeder = ring(max_i_a=max_i_a).feeder()
    found = options(feeder, target=target)["reinforcement"]
    laid_km = least_km(scaled(feeder, target), Study(vmin=0.9, sops=0))
    assert sum(each.length_km for each in found.reinforcements) == pytest.approx(laid_km)
    assert found.cost == pytest.approx(80_000 * laid_km) and found.factor >= target


def test_the_ways_come_cheapest_first_with_the_years_that_each_buys():
    study = {"sops": 1, "sop_mva": (0.25, 0.5, 1, 2.5), "economics": {"conductor_per_km": 140_000}}
    outcome = verified(ring().feeder(), study=study, target=4, growth_rate=0.05)
    capacity = outcome.capacity
    sops, *others, switching = capacity.options
    assert (sops.way, switching.way, switching.reaches_target) == ("sops", "switching", False)
    assert all(each.reaches_target and each.cost >= sops.cost for each in others)
    assert sops.years_bought == pytest.approx(math.log(sops.factor / capacity.given_factor) / math.log(1.05))
    assert outcome.recommended.open == sops.open
    smaller = max(each for each in study["sop_mva"] if each < sops.sops[0].rating_mva)
    assert verified(ring().feeder(), study={"sops": 1, "sop_mva": smaller}).capacity.factor < 4


def test_switching_takes_no_more_operations_than_the_target_needs():
    found = options(IEEE33, target=1.5)["switching"]
    fewer = verified(IEEE33, study={"max_switch_ops": found.switch_ops - 2}).capacity
    assert fewer.factor < 1.5 <= found.factor and found.switch_ops < 10


def test_without_lengths_reinforcement_has_no_price():
    found = options(ring(length_km=None).feeder(), target=1.5)
    assert list(found) == ["switching", "reinforcement"]
    assert found["reinforcement"].cost is None and found["reinforcement"].reaches_target


def test_a_target_that_is_met_needs_nothing():
    assert list(options(ring(1.0).feeder(), target=1.5)) == ["given"]


def test_conductors_do_not_relieve_a_transformer():
    grid = Sketch()
    grid.bus("high", 110)
    grid.source("high")
    grid.transformer("high", "s", 3.0)
    grid.ring("s", "s")
    outcome = verified(grid.feeder(), target=2)
    assert not outcome.feasible and outcome.capacity.binding[0].element == "high>s"
    assert "reinforcement_falls_short" in {each.code for each in outcome.findings}


def test_a_plan_that_needs_an_sop_is_set_beside_the_least_reinforcement():
    feeder, study = ring().feeder(), Study(vmin=0.95, sops=1, reconfigure=False, minimise="cost")
    outcome = verify_outcome(feeder, study, hsop.solve(feeder, study))
    [found] = [each for each in outcome.alternatives if each.reason == "reinforcement"]
    assert outcome.recommended.sops
    assert found.capital_cost == pytest.approx(80_000 * least_km(feeder, study))
