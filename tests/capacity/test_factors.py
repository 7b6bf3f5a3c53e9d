import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hsop.search.growth import climb
from hsop.search.growth.bisection import rounded_down
from schemas import InputError
from tests.capacity.cases import IEEE33, Runpp, ring, scaled, verified, with_solar
from tests.engine.grids import Sketch, profiles_of, random_grid

# From all 50,751 radial states, worked out apart from hsop.
EXACT = [
    (IEEE33, "load", 0.9, 1.1369, 1.6409),
    (IEEE33, "load", 0.93, 0.8179, 1.1803),
    (with_solar(IEEE33, (18, 25, 33)), "generation", 0.9, 0.9097, 1.3564),
    (with_solar(IEEE33, (14, 30)), "generation", 0.9, 1.2443, 2.1578),
]


@pytest.mark.parametrize("tries_every_state", [True, False])
@pytest.mark.parametrize(("feeder", "grow", "vmin", "as_given", "switched"), EXACT)
def test_the_exact_factors_of_ieee33(monkeypatch, tries_every_state, feeder, grow, vmin, as_given, switched):
    if not tries_every_state:
        monkeypatch.setattr(climb, "every_state", lambda growth: None)
    outcome = verified(feeder, study={"vmin": vmin}, grow=grow)
    capacity = outcome.capacity
    assert (capacity.given_factor, capacity.switching_factor) == pytest.approx((as_given, switched), rel=2e-4)
    assert outcome.feasible and outcome.recommended.safe and outcome.recommended.open == capacity.open
    if tries_every_state:
        runpp = Runpp(feeder, vmin)
        assert [runpp.holds(capacity.open, **{grow: k * capacity.factor}) for k in (1, 1.001)] == [
            True,
            False,
        ]


def test_an_sop_gives_more_than_switching_and_gets_the_smallest_rating_that_does():
    grid = ring(max_i_a=60)
    capacity = verified(grid.feeder(), study={"sops": 1, "sop_mva": (0.05, 2.5, 50)}).capacity
    assert capacity.given_factor < capacity.switching_factor < capacity.factor
    assert [sop.rating_mva for sop in capacity.sops] == [2.5]
    assert {each.kind for each in capacity.binding} == {"overload"}


@given(st.integers(0, 10_000), st.sampled_from(["load", "generation"]), st.integers(0, 1))
@settings(max_examples=6)
def test_on_any_grid_each_figure_is_verified_and_more_freedom_gives_no_less(seed, grow, sops):
    feeder = random_grid(seed, size=8, ties=2)
    new = {"connections": [{"bus": feeder.loads[0].bus, "p_kw": 500}]} if grow == "generation" else {}
    figures = verified(feeder, study={"sops": sops}, grow=grow, **new).capacity.figures
    factors = [each.factor or 0 for each in figures if each.ending in ("limit", "always_broken")]
    assert factors == sorted(factors)


def test_growth_is_confined_to_the_buses_and_areas_named():
    grid = ring()
    grid.bus("r4", area="hill")
    feeder = grid.feeder()
    capacity = verified(feeder, buses=["r3"], areas=["hill"]).capacity
    runpp = Runpp(feeder)
    grown = [np.array([1, 1, k, k]) for k in (capacity.given_factor, 1.001 * capacity.given_factor)]
    assert [runpp.holds(feeder.open_ids, load=each) for each in grown] == [True, False]
    assert capacity.growing_kw == 1200


@pytest.mark.parametrize(("grow", "sign"), [("load", 1), ("generation", -1)])
def test_a_new_connection_grows_from_nothing(grow, sign):
    feeder = ring().feeder()
    given = verified(feeder, grow=grow, connections=[{"bus": "r3", "p_kw": 400}]).capacity.figures[0]
    assert given.added_kw == pytest.approx(400 * given.factor)
    holds = [
        Runpp(feeder).holds(feeder.open_ids, bus="r3", added_kw=sign * k * given.added_kw) for k in (1, 1.001)
    ]
    assert holds == [True, False]


def test_a_generator_that_absorbs_reactive_power_can_be_larger():
    def factor(power_factor):
        new = {"connections": [{"bus": "r4"}], "power_factor": power_factor}
        return verified(ring().feeder(), study={"vmin": 0.85}, grow="generation", **new).capacity.given_factor

    assert factor(0.95) > 1.1 * factor(1.0)


@pytest.mark.parametrize("sops", [0, 1])
def test_with_profiles_the_heaviest_period_sets_the_factor(sops):
    feeder = ring().feeder()
    timed = verified(feeder, profiles_of(feeder, [0.4, 0.7, 1.1, 0.9]), study={"sops": sops}).capacity
    peak = verified(scaled(feeder, 1.1), study={"sops": sops}).capacity
    assert [each.factor for each in timed.figures] == pytest.approx(
        [each.factor for each in peak.figures], rel=1e-3
    )
    assert {each.period for each in timed.figures} == {2}
    assert len(timed.figures[-1].set_points) == 4 * sops


def test_a_period_that_is_no_extreme_of_the_whole_grid_is_found():
    feeder = ring().feeder()
    profiles = profiles_of(feeder, [1.0] * 4)
    # The third period has neither the most nor the least load, but all of it at the far end.
    values = np.array([[0.1, 0.1], [3.0, 0.2], [0.0, 2.0], [1.0, 0.5]])
    series = np.array([0, 0, 1, 1])
    profiles = type(profiles)(**vars(profiles) | {"values": values, "p_series": series, "q_series": series})
    capacity = verified(feeder, profiles, study={"vmin": 0.8}).capacity
    runpp = Runpp(feeder, 0.8)
    assert all(runpp.holds(capacity.open, load=capacity.factor * row[series]) for row in values)
    assert capacity.figures[0].period == 2


def test_a_load_with_no_solution_today_has_a_factor_under_one():
    outcome = verified(scaled(ring().feeder(), 8))
    assert outcome.given is None and outcome.feasible
    assert outcome.capacity.given_factor == pytest.approx(
        verified(ring().feeder()).capacity.given_factor / 8, 1e-4
    )


def test_where_no_limit_binds_there_is_no_factor():
    at_the_source = verified(ring().feeder(), connections=[{"bus": "s"}]).capacity
    collapsing = verified(ring().feeder(), study={"vmin": 0.05}).capacity
    assert [each.figures[-1].ending for each in (at_the_source, collapsing)] == ["unlimited", "no_solution"]
    for capacity in at_the_source, collapsing:
        assert (capacity.given_factor, capacity.switching_factor, capacity.factor) == (None, None, None)
        assert capacity.feasible and not capacity.binding


def test_a_limit_that_no_factor_mends_is_named():
    outcome = verified(ring().feeder(), study={"vmax": 0.99})
    assert outcome.capacity.factor is None and not outcome.feasible
    assert [(each.kind, each.element) for each in outcome.capacity.binding] == [("overvoltage", "s")]


def test_a_factor_above_one_needs_the_limits_to_hold_today():
    grid = Sketch()
    grid.source("s")
    grid.line("s", "a", 8.0)
    grid.load("a", 3000)
    grid.load("a", 100, "generators")
    given = verified(grid.feeder(), study={"vmin": 0.95}, grow="generation").capacity.figures[0]
    assert (given.ending, given.binding[0].kind) == ("always_broken", "undervoltage")


def test_no_interruption_is_taken_only_for_room():
    feeder, no_loop = ring().feeder(), {"never_parallel": ["r4-s"]}
    held = verified(feeder, study={"vmin": 0.85, "switching": no_loop})
    free = verified(feeder, study={"vmin": 0.85, "switching": no_loop | {"allow_interruptions": True}})
    assert held.capacity.factor == held.capacity.given_factor < free.capacity.factor
    assert "held_back_for_safety" in {each.code for each in held.findings}


def test_the_limit_on_operations_is_kept():
    capacity = verified(IEEE33, study={"max_switch_ops": 2}).capacity
    assert capacity.figures[1].switch_ops == 2
    assert capacity.given_factor < capacity.factor < 1.64


@pytest.mark.parametrize(
    ("capacity", "code"),
    [
        ({"grow": "generation"}, "nothing_to_grow"),
        ({"buses": ["s"]}, "nothing_to_grow"),
        ({"buses": ["r9"]}, "unknown_id"),
        ({"areas": ["hill"]}, "unknown_area"),
        ({"connections": [{"bus": "dead"}]}, "bus_without_supply"),
    ],
)
def test_growth_that_is_nowhere_is_refused(capacity, code):
    grid = ring()
    grid.line("r1", "dead", closed=False)
    with pytest.raises(InputError) as error:
        verified(grid.feeder(), **capacity)
    assert [each.code for each in error.value.findings] == [code]


def test_a_plans_room_for_load_is_that_of_its_state():
    outcome = verified(IEEE33, study={"kind": "plan"})
    before, after = outcome.load_room
    assert before.factor == pytest.approx(1.1369, rel=1e-4)
    opened = outcome.recommended.open
    assert [Runpp(IEEE33).holds(opened, load=k * after.factor) for k in (1, 1.001)] == [True, False]


@given(st.floats(1e-9, 1e9))
def test_a_capacity_is_never_rounded_up(value):
    assert value * (1 - 1.1e-5) <= rounded_down(value) <= value * (1 + 1e-12)
