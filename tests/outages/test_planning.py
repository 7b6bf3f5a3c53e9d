"""Plans that heed reliability, against every radial state of a ring with a weak spot."""

import pytest

import flows
from adapters.summary import summary_json
from schemas import InputError, Study
from tests.engine.grids import Sketch, profiles_of
from tests.outages.grids import outcome_of

LINES = 7


def ring(open_at=3, **failures):
    """One half has much impedance, and the other fails often. Its first line is too thin to feed all."""
    grid = Sketch()
    grid.source("s")
    lines = grid.ring("s", "s", loads_kw=(500, 300, 700, 400, 600, 200))
    for number, line in enumerate(lines):
        rates = {"failures_per_year": 0.05 if number < 3 else 0.6, "repair_h": 6} | failures
        grid.change(line, closed=number != open_at, r_ohm=4.0 if number < 3 else 0.6, **rates)
    return grid.change(lines[0], max_i_a=79).feeder()


@pytest.fixture(scope="module")
def every_state():
    """The loss, energy not supplied and unserved load of each state within the limits, by its open line."""
    outcomes = [outcome_of(ring(at), vmin=0.9, max_switch_ops=1) for at in range(LINES)]
    return {
        each.given.open: (
            each.given.loss_kw,
            each.outages.ens_mwh,
            sum(f.unserved_kw for f in each.outages.faults),
        )
        for each in outcomes
        if each.given.feasible
    }


def study(keep_resupply=False, **settings):
    return Study(
        sops=0, vmin=0.9, threads=1, outages={"resupply_ops": 1, "keep_resupply": keep_resupply}, **settings
    )


def test_a_plan_gives_the_indices_before_and_after_and_warns_if_they_rise(every_state):
    run = flows.plan(ring(), study())
    given, plan = run.outcome.given, run.outcome.recommended
    for state in given, plan:
        assert (state.reliability.ens_mwh, state.reliability.unserved_kw) == pytest.approx(
            every_state[state.open][1:]
        )
    verdict = " ".join(summary_json(run)["verdict"])
    assert "SAIFI goes from" in verdict and "makes reliability worse" in verdict


def test_the_front_of_loss_and_energy_not_supplied_is_exact(every_state):
    plans = flows.pareto(ring(), study(pareto={"objectives": ["loss", "ens"]})).outcome.plans
    beaten = {
        key
        for key, one in every_state.items()
        if any(other[0] < one[0] and other[1] <= one[1] for other in every_state.values())
    }
    assert len(plans) > 1 and {plan.open for plan in plans} == every_state.keys() - beaten


def test_the_objective_needs_failure_data():
    with pytest.raises(InputError, match="failure data"):
        flows.pareto(ring(failures_per_year=None), study(pareto={"objectives": ["loss", "ens"]}))


def test_a_plan_that_keeps_resupply_has_the_least_loss_of_those_that_do(every_state):
    run = flows.plan(ring(failures_per_year=None), study(keep_resupply=True))
    today_kw = every_state[run.outcome.given.open][2]
    allowed = {key: figures for key, figures in every_state.items() if figures[2] <= today_kw}
    assert (
        run.outcome.recommended.open == min(allowed, key=allowed.get) != min(every_state, key=every_state.get)
    )


def test_dear_lost_load_makes_the_cheapest_plan_the_most_reliable(every_state):
    run = flows.plan(ring(), study(minimise="cost", economics={"lost_load_per_mwh": 1e7}))
    assert run.outcome.recommended.open == min(every_state, key=lambda key: every_state[key][1])


@pytest.mark.parametrize(
    ("settings", "factors"),
    [
        ({"sops": 1}, None),
        ({"sops": 1}, [0.4, 1.0]),
        ({"algorithm": "tlbo", "compare": {"evaluations": 60}}, None),
    ],
)
def test_indices_come_with_sops_profiles_and_other_algorithms(settings, factors):
    outcome = outcome_of(ring(), factors and profiles_of(ring(), factors), kind="plan", vmin=0.9, **settings)
    assert outcome.given.reliability.saifi and outcome.recommended.reliability.saifi
