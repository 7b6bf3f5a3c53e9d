"""The bound never passes the least loss of all plans, which power flows give one by one."""

from unittest.mock import patch

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from hsop.bounds.incumbent import Incumbent
from hsop.bounds.prover import bound_loss
from schemas import InputError
from tests.bounds.cases import (
    EXAMPLES,
    MODELS,
    SEEDS,
    awkward_grid,
    least_loss_kw,
    problem_of,
    stopping_after,
)
from tests.engine.grids import Sketch, random_candidate

LIMITS = st.fixed_dictionaries(
    {
        "vmin": st.sampled_from((0.9, 0.95, 0.975, 0.99)),
        "vmax": st.sampled_from((1.1, 1.05, 1.03)),
        "max_switch_ops": st.sampled_from((None, None, None, 2, 4)),
    }
)


def hold_against_enumeration(problem, seed, steps):
    """From a random plan, and again with no plan at all, so that only the relaxation caps the bound."""
    least_kw, start = least_loss_kw(problem), random_candidate(problem, seed)
    with (
        patch.object(Incumbent, "_solve", return_value=None),
        patch.object(Incumbent, "try_all", return_value=None),
    ):
        assert bound_loss(problem, start, stopping_after(steps)).least_kw <= least_kw
    bound = bound_loss(problem, start, stopping_after(steps))
    assert bound.least_kw <= least_kw
    return bound, least_kw


@settings(max_examples=2 * EXAMPLES)
@given(SEEDS, LIMITS, st.booleans())
def test_grids_with_all_that_operators_have(seed, limits, locks):
    feeder = awkward_grid(seed, size=9, ties=3)
    locked = [each.id for each in feeder.branches[seed % 3 :: 3]] if locks else []
    bound, least_kw = hold_against_enumeration(
        problem_of(feeder, scope={"locked": locked}, **limits), seed, 15
    )
    assert bound.best_kw >= least_kw * (1 - 1e-6)


@settings(max_examples=EXAMPLES)
@given(SEEDS, LIMITS, MODELS, st.sampled_from((0.3, 2.5)), st.booleans())
def test_new_sops(seed, limits, model, rating_mva, reconfigure):
    sops = {"sops": 1 + seed % 2, "sop_model": model, "sop_mva": rating_mva, "reconfigure": reconfigure}
    hold_against_enumeration(problem_of(awkward_grid(seed, size=6, ties=2), **sops, **limits), seed, 10)


@settings(max_examples=EXAMPLES)
@given(SEEDS, LIMITS, MODELS, st.sampled_from(("from", "to")))
def test_installed_sops(seed, limits, model, end):
    feeder = awkward_grid(seed, size=6, ties=3)
    site = {"site": feeder.open_ids[seed % len(feeder.open_ids)], "rating_mva": 1.0, "end": end}
    try:
        problem = problem_of(feeder, sops=seed % 2, sop_model=model, sites={"installed": [site]}, **limits)
    except InputError:
        assume(False)
    hold_against_enumeration(problem, seed, 10)


@pytest.mark.parametrize("sops", [0, 1])
def test_a_three_winding_transformer_with_a_negative_leg(sops):
    grid = Sketch()
    grid.source(grid.bus("h", 110.0), vm_pu=1.02)
    grid.transformer("h", grid.bus("star", 110.0, internal=True), r_percent=0.3, x_percent=11)
    grid.transformer("star", "s", r_percent=-0.03, x_percent=-1)
    grid.transformer("star", "t", r_percent=0.3, x_percent=7)
    grid.ring("s", "t")
    bound, least_kw = hold_against_enumeration(problem_of(grid.feeder(), sops=sops), 0, 20)
    assert bound.least_kw > 0.9 * least_kw
