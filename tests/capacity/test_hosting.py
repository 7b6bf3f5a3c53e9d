import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.capacity.cases import Runpp, ring, scaled, verified
from tests.engine.controlled_grids import with_controls
from tests.engine.grids import profiles_of, random_grid


def hosts(feeder, profiles=None, **settings):
    return {each.bus: each for each in verified(feeder, profiles, per_bus=True, **settings).capacity.buses}


@pytest.mark.parametrize(("grow", "sign"), [("load", 1), ("generation", -1)])
def test_runpp_finds_the_limits_kept_at_each_capacity_and_broken_just_above(grow, sign):
    feeder = ring(3.0, max_i_a=150).feeder()
    found, runpp = hosts(feeder, grow=grow), Runpp(feeder)
    assert (found["s"].added_kw, found.pop("s").ending) == (None, "unlimited")
    assert len({each.limit_kind for each in found.values()}) == 2
    for bus, host in found.items():
        holds = [runpp.holds(feeder.open_ids, bus=bus, added_kw=sign * k * host.added_kw) for k in (1, 1.001)]
        assert holds == [True, False]


def test_with_nothing_to_grow_the_buses_are_still_answered():
    outcome = verified(ring().feeder(), grow="generation", per_bus=True, buses=["r2"])
    assert outcome.feasible and outcome.capacity.factor is None and not outcome.plans
    assert [each.bus for each in outcome.capacity.buses] == ["r2"]


@pytest.mark.parametrize(("grow", "share", "period"), [("load", 1.0, 1), ("generation", 0.2, 2)])
def test_with_profiles_the_worst_period_counts(grow, share, period):
    feeder = ring().feeder()
    timed = hosts(feeder, profiles_of(feeder, [0.5, 1.0, 0.2]), grow=grow)["r3"]
    assert timed.added_kw == pytest.approx(hosts(scaled(feeder, share), grow=grow)["r3"].added_kw, rel=3e-4)
    assert timed.period == period


def test_a_grid_that_breaks_a_limit_has_no_room_but_says_what_makes_nothing_worse():
    grid = ring()
    grid.line("s", "other")
    found = hosts(grid.feeder(), study={"vmin": 0.95})
    assert {each.added_kw for each in found.values()} == {0}
    assert found["r4"].no_worse_kw < 1 and found["other"].no_worse_kw > 10_000


def test_an_installed_sop_is_dispatched_for_each_bus():
    feeder = ring().feeder()
    with_sop = hosts(feeder, study={"sites": {"installed": [{"site": "r4-s", "rating_mva": 1}]}})["r4"]
    assert with_sop.added_kw > hosts(feeder)["r4"].added_kw + 900
    assert with_sop.sops[0].p_from_mw > 0.5


@given(st.integers(0, 10_000), st.sampled_from(["load", "generation"]))
@settings(max_examples=5)
def test_on_any_grid_a_bus_takes_what_a_new_connection_there_does(seed, grow):
    feeder, fixed = random_grid(seed, size=8, ties=2), {"reconfigure": False}
    bus = feeder.loads[0].bus
    host = hosts(feeder, study=fixed, grow=grow)[bus]
    alone = verified(feeder, study=fixed, grow=grow, connections=[{"bus": bus}]).capacity.figures[0]
    assert host.added_kw == pytest.approx(0 if alone.ending == "always_broken" else alone.added_kw, rel=5e-4)


@given(st.integers(0, 10_000), st.sampled_from(["load", "generation"]))
@settings(max_examples=4)
def test_with_controls_every_bus_and_factor_is_verified(seed, grow):
    feeder = with_controls(random_grid(seed, size=6, ties=1, odd=False), seed)
    outcome = verified(feeder, study={"vmin": 0.85, "vmax": 1.1}, grow=grow, per_bus=True)
    assert any(each.ending == "limit" for each in outcome.capacity.buses)
