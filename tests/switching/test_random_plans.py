"""The steps of random plans, replayed in pandapower."""

from hypothesis import given, settings
from hypothesis import strategies as st

from hsop.results.plans import describe_plan
from hsop.solver import DISPATCH, Evaluator, PowerFlow, leave_spares_dead
from hsop.studies.conditions import Snapshot
from hsop.switching import order_steps
from schemas.study import Study
from tests.engine.grids import random_candidate, random_grid
from tests.switching.replay import replayed

SEEDS = st.integers(0, 10**6)
MODELS = st.sampled_from(["ideal", "physical"])
RULES = st.sampled_from([{}, {"close_loops": False}, {"max_switch_current_a": 25}, {"voltage_margin_pu": 0}])


def random_plan(problem, seed):
    evaluator, candidate = Evaluator(problem), random_candidate(problem, seed)
    if seed % 2:
        evaluator.score(candidate, DISPATCH)
    return leave_spares_dead(evaluator, candidate)


@settings(max_examples=14)
@given(SEEDS, MODELS, RULES)
def test_steps_lead_to_the_plan_as_they_say(seed, model, rules):
    problem = Snapshot.prepare(random_grid(seed), Study(sop_model=model, switching=rules), None).problem
    goal = random_plan(problem, seed)
    steps, plan = replayed(problem, goal), describe_plan(PowerFlow(problem), goal)
    assert sum(step.action in ("open", "close") for step in steps) == plan.switch_ops
    assert not (steps and steps[-1].interrupted_buses)
    assert steps == order_steps(problem, problem.as_given(), goal)


@settings(max_examples=5)
@given(SEEDS, MODELS, RULES)
def test_steps_lead_from_any_plan_to_any_other(seed, model, rules):
    problem = Snapshot.prepare(random_grid(seed), Study(sop_model=model, switching=rules), None).problem
    replayed(problem, random_plan(problem, seed), random_plan(problem, seed + 1))


@given(SEEDS)
def test_nobody_loses_supply_where_every_loop_may_close(seed):
    study = Study(
        sops=0, switching={"max_loading_percent": 1e6, "voltage_margin_pu": 0.5, "max_angle_degree": 180}
    )
    problem = Snapshot.prepare(random_grid(seed, shifted=False), study, None).problem
    steps = order_steps(problem, problem.as_given(), random_plan(problem, seed))
    assert all("short circuit" in step.note for step in steps if step.interrupted_buses)
