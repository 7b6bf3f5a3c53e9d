"""The bound never passes the least loss of all plans, which power flows give one by one."""

import math
import os
from unittest.mock import patch

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from hsop.bounds.incumbent import Incumbent
from hsop.bounds.prover import bound_loss
from hsop.control import Control
from hsop.model.problem import compile_problem
from hsop.solver import scaled_to_its_loss
from schemas import InputError, Study
from tests.engine.enumeration import all_scores
from tests.engine.grids import random_candidate, random_grid

# A long sweep: PROOF_EXAMPLES=2000 pytest tests/bounds/test_against_enumeration.py
EXAMPLES = int(os.environ.get("PROOF_EXAMPLES", 12))
SEEDS = st.integers(0, 10**6)
LIMITS = st.fixed_dictionaries(
    {
        "vmin": st.sampled_from((0.9, 0.95, 0.975, 0.99)),
        "vmax": st.sampled_from((1.1, 1.05, 1.03)),
        "max_switch_ops": st.sampled_from((None, None, None, 2, 4)),
    }
)


def problem_of(feeder, **settings):
    return scaled_to_its_loss(compile_problem(feeder, Study(**{"sops": 0, "threads": 1} | settings)))


def least_loss_kw(problem):
    scores = all_scores(problem)
    return 1000 * scores["loss"][scores["violation"] == 0].min(initial=math.inf)


def by_relaxation_alone(problem, start, most_steps):
    """With no plan known, nothing caps the bound, so the relaxation itself must stay under the optimum."""
    control, steps = (
        Control(on_bound=lambda *_: next(steps, None) or control.stop.set()),
        iter([1] * most_steps),
    )
    with (
        patch.object(Incumbent, "_solve", return_value=None),
        patch.object(Incumbent, "try_all", return_value=None),
    ):
        return bound_loss(problem, start, control)


def hold_against_enumeration(problem, seed, most_steps=25):
    least_kw, start = least_loss_kw(problem), random_candidate(problem, seed)
    assert by_relaxation_alone(problem, start, most_steps).least_kw <= least_kw * (1 + 1e-9)
    control, steps = (
        Control(on_bound=lambda *_: next(steps, None) or control.stop.set()),
        iter([1] * most_steps),
    )
    bound = bound_loss(problem, start, control)
    assert bound.least_kw <= least_kw * (1 + 1e-9)
    return bound, least_kw


@settings(max_examples=2 * EXAMPLES)
@given(SEEDS, LIMITS, st.booleans())
def test_grids_with_all_that_operators_have(seed, limits, locks):
    feeder = random_grid(seed, size=9, ties=3)
    locked = [each.id for each in feeder.branches[seed % 3 :: 3]] if locks else []
    bound, least_kw = hold_against_enumeration(problem_of(feeder, scope={"locked": locked}, **limits), seed)
    assert bound.best_kw >= least_kw * (1 - 1e-6)
    if bound.finished and bound.least_kw >= 0.999 * bound.best_kw:
        assert bound.best_kw <= least_kw / 0.999


@settings(max_examples=EXAMPLES)
@given(SEEDS, LIMITS, st.sampled_from(("ideal", "physical")), st.sampled_from((0.3, 2.5)), st.booleans())
def test_new_sops(seed, limits, model, rating_mva, reconfigure):
    feeder, sops = random_grid(seed, size=6, ties=2), 1 + seed % 2
    problem = problem_of(
        feeder, sops=sops, sop_model=model, sop_mva=rating_mva, reconfigure=reconfigure, **limits
    )
    hold_against_enumeration(problem, seed, most_steps=12)


@settings(max_examples=EXAMPLES)
@given(SEEDS, LIMITS, st.sampled_from(("ideal", "physical")), st.sampled_from(("from", "to")))
def test_installed_sops(seed, limits, model, end):
    feeder = random_grid(seed, size=7, ties=3)
    site = {"site": feeder.open_ids[seed % len(feeder.open_ids)], "rating_mva": 1.0, "end": end}
    try:
        problem = problem_of(feeder, sops=seed % 2, sop_model=model, sites={"installed": [site]}, **limits)
    except InputError:
        assume(False)
    hold_against_enumeration(problem, seed, most_steps=12)
