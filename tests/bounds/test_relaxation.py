"""Every plan lies within the relaxation, and not only the best one. No answer of the solver can mislead."""

import math
import random
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from adapters.inputs import read_feeder
from hsop.bounds.blocks import ONE, Block
from hsop.bounds.cases import every_state, narrowed, without_impossible_states
from hsop.bounds.ceilings import with_ceilings
from hsop.bounds.first_bound import first_bound_mw
from hsop.bounds.layout import find_parts
from hsop.bounds.program import Program
from hsop.bounds.ranges import find_ranges
from hsop.bounds.relaxation import Relaxation
from hsop.model.arrays import NONE
from hsop.solver import PowerFlow, as_carried_out
from tests.bounds.cases import EXAMPLES, MODELS, SEEDS, awkward_grid, problem_of
from tests.engine.grids import Sketch, random_candidate


def case_of(part, candidate):
    """The case that holds just this plan."""
    sops = {sop["edge"]: sop for sop in candidate.sops[0] if sop["edge"] != NONE}

    def fits(chain, state):
        opened = [arc.edge for arc in chain.arcs if not candidate.closed[0, arc.edge]]
        sop, has_end = sops.get(state.open_edge), any(reach % 2 for reach in state.reaches)
        same_sop = (
            not state.sop_mva
            if sop is None
            else state.sop_mva and (not has_end or state.at_to_end == sop["at_to_end"])
        )
        return [state.open_edge] == (opened or [NONE]) and same_sop

    states = (
        tuple(at for at, state in enumerate(chain.states) if fits(chain, state)) for chain in part.chains
    )
    return narrowed(part, tuple(states))


def relaxed_mw(problem, part, ranges, allowed):
    return Relaxation(problem.grid, part, ranges).task(allowed, 0.1, 1e-6, lambda: False)().bound_mw


def parts_with_ranges(problem):
    parts = map(without_impossible_states, find_parts(problem))
    return [(part, with_ceilings(problem.grid, part, find_ranges(problem.grid, part))) for part in parts]


@settings(max_examples=4 * EXAMPLES)
@given(SEEDS, st.integers(0, 2), MODELS)
def test_any_plan_keeps_the_ranges_and_loses_no_less_than_any_case_that_holds_it(seed, sops, model):
    problem = problem_of(
        awkward_grid(seed, 12, 4), sops=sops, sop_model=model, sop_mva=0.7, vmin=0.8, vmax=1.2
    )
    candidate, rng = random_candidate(problem, seed), random.Random(seed)
    solution = PowerFlow(problem).solve(candidate)
    assume(solution is not None and solution.score["violation"] == 0)
    bounds_mw = np.zeros(3)
    for part, ranges in parts_with_ranges(problem):
        assert (abs(solution.voltage[part.nodes]) ** 2 <= ranges.high[part.nodes] + 1e-12).all()
        own = case_of(part, candidate)
        wider = tuple(
            tuple(at for at in states if at in chosen or rng.random() < 0.4)
            for states, chosen in zip(every_state(part), own, strict=True)
        )
        cases = (relaxed_mw(problem, part, ranges, each) for each in (own, narrowed(part, wider)))
        bounds_mw += (*cases, first_bound_mw(problem.grid, part, ranges))
    assert (bounds_mw <= solution.score["loss"] * (1 + 1e-9)).all()


@pytest.mark.parametrize("model", ["ideal", "physical"])
@pytest.mark.parametrize("end", ["from", "to"])
def test_with_the_state_fixed_it_gives_the_loss_of_the_best_dispatch(model, end):
    grid = Sketch()
    grid.source(grid.bus("h", 110.0), vm_pu=1.02)
    grid.transformer("h", "s", from_tap_ratio=0.99, shift_degree=150)
    lines = grid.ring("s", "s", loads_kw=(900, 1500, 1200, 2000), ohm=1.5)
    grid.load("r2", 400, "generators")
    grid.add("shunts", "bank", {"bus": "r3", "p_kw": 4, "q_kvar": -300})
    for line in lines:
        grid.change(line, b_us=150, g_us=3)
    sites = {"installed": [{"site": lines[-1], "rating_mva": 2.0, "end": end}]}
    problem = problem_of(grid.feeder(), sop_model=model, sites=sites)
    loss_mw = PowerFlow(problem).solve(as_carried_out(problem, problem.as_given())).score["loss"]
    [(part, ranges)] = parts_with_ranges(problem)
    assert loss_mw * (1 - 1e-5) < relaxed_mw(problem, part, ranges, every_state(part)) <= loss_mw


@pytest.mark.parametrize("noise", [1e-7, 1e-3, 1.0, math.inf])
def test_wrong_multipliers_give_a_weaker_bound_and_never_a_false_one(noise):
    problem, rng, solve = (
        problem_of(read_feeder("ieee33").feeder, vmin=0.9),
        np.random.default_rng(0),
        Program._solve,
    )
    [(part, ranges)] = parts_with_ranges(problem)
    true_mw = relaxed_mw(problem, part, ranges, every_state(part))

    def misled(*arguments):
        values, multipliers = solve(*arguments)
        with np.errstate(invalid="ignore"):
            return values, multipliers * (1 + noise + noise * rng.normal(size=len(multipliers)))

    with patch.object(Program, "_solve", misled):
        assert relaxed_mw(problem, part, ranges, every_state(part)) <= true_mw * (1 + 1e-5)


@pytest.mark.parametrize(("most_current", "least"), [(30.0, 25.0), (24.0, math.inf)])
def test_a_small_program_gives_its_known_answer(most_current, least):
    block = Block()
    current = block.variable(0.0, most_current, hold_high=True)
    block.cone(ONE * 3, ONE * 4, current, ONE, 1.0)
    block.add_loss(current)
    bound = Program([block.packed]).least_loss(1.0, 1e-7, lambda: False).bound
    assert least * (1 - 1e-6) <= bound <= least
