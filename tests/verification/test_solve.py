import json
import logging
import math
import warnings

import pytest

from adapters.inputs import read_feeder
from adapters.planned_feeder import apply_plan
from adapters.verification.solve import NoSolutionError, solve_state
from schemas import Study
from schemas.feeder import Branch, Bus, Feeder, Load, Source, Switch, Transformer
from schemas.plan import Sop
from schemas.reading import InputSettings
from tests.verification.plans import EXCHANGED, RING, changed, sop, true_plan

STUDY = Study()
IDEAL = Study(sop_model="ideal")


def two_buses(to_kv=10, **tables):
    buses = [Bus(id="s", vn_kv=10), Bus(id="l", vn_kv=to_kv)]
    load = Load(id="l", bus="l", p_kw=2000, q_kvar=1000)
    return Feeder(name="two", buses=buses, **{"sources": [Source(id="s", bus="s")], "loads": [load]} | tables)


def far_end_pu(z_pu, power_mva=2 + 1j):
    """The closed form for one impedance between a source at 1 pu and a load."""
    half = 0.5 - (z_pu * power_mva.conjugate()).real
    return math.sqrt(half + math.sqrt(half**2 - abs(z_pu * power_mva) ** 2))


def test_reference_plans_have_their_published_loss(shared):
    plans = json.loads((shared / "reference" / "best-plans.json").read_text())
    for plan in plans:
        if plan["feeder"] != "reds10560":
            feeder = read_feeder(str(shared / "feeders" / plan["feeder"]), InputSettings()).feeder
            sops = [
                Sop(rating_mva=2.5, **{k: v for k, v in each.items() if v is not None})
                for each in plan["sops"]
            ]
            solved = solve_state(
                feeder, Study(sop_model=plan.get("sop_model") or "ideal"), plan["open"], sops
            )
            assert (solved.loss_kw, solved.loops) == (pytest.approx(plan["loss_kw"], abs=0.005), 0)


@pytest.mark.parametrize("z_ohm", [2 + 3j, 2, 3j, 1 - 2j, 1e-4, 1e-6 + 1e-6j, 5e-7, 1e-9j, 1e-14, 0])
def test_any_impedance_matches_the_closed_form(z_ohm):
    line = Branch(id="b", from_bus="l", to_bus="s", r_ohm=z_ohm.real, x_ohm=z_ohm.imag, max_i_a=100)
    solved = solve_state(two_buses(branches=[line]), STUDY, ())
    vm_pu = far_end_pu(z_ohm / 100)
    i_a = math.hypot(2000, 1000) / (math.sqrt(3) * 10 * vm_pu)
    assert solved.vm_pu["l"] == pytest.approx(vm_pu, abs=3e-8)
    assert solved.loss_kw == pytest.approx(3e-3 * i_a**2 * z_ohm.real, abs=1e-4)
    assert solved.i_a["b"] == solved.loading_percent["b"] == pytest.approx(i_a, rel=1e-6)


@pytest.mark.parametrize("z_percent", [1 + 6j, -0.2 - 3j, -0.2 + 3j, 2, 0])
def test_a_transformer_with_both_taps_matches_the_closed_form(z_percent):
    windings = {"vn_from_kv": 10, "vn_to_kv": 0.42, "from_tap_ratio": 1.05, "to_tap_ratio": 0.98}
    impedance = {"sn_mva": 4, "r_percent": z_percent.real, "x_percent": z_percent.imag}
    unit = Transformer(id="t", from_bus="s", to_bus="l", shift_degree=150, **windings, **impedance)
    solved = solve_state(two_buses(0.4, transformers=[unit]), STUDY, ())
    vm_pu = far_end_pu(z_percent / 400 * 1.05**2) * 0.42 * 0.98 / 1.05 / 0.4
    assert solved.vm_pu["l"] == pytest.approx(vm_pu, abs=3e-8)
    assert solved.va_degree["l"] == pytest.approx(-150, abs=2)
    assert solved.loading_percent["t"] == pytest.approx(
        100 * math.sqrt(5) / (0.4 * vm_pu) * 0.42 / 4, rel=1e-6
    )


def test_a_link_without_impedance_acts_as_a_very_short_line():
    state = ("ab", "tie", "end")
    exact, short = (
        solve_state(changed(RING, "branches", "ad", r_ohm=r_ohm, x_ohm=0, g_us=5), STUDY, state)
        for r_ohm in (0, 1e-5)
    )
    assert exact.i_a == pytest.approx(short.i_a, abs=1e-3)
    assert exact.loss_kw == pytest.approx(short.loss_kw, abs=1e-3)
    assert exact.i_a["coupler"] > exact.i_a["bc"] > 0
    assert not exact.undetermined


def test_currents_in_a_loop_without_impedance_are_marked():
    switches = [Switch(id=name, bus="s", to_bus="l") for name in "xy"]
    solved = solve_state(two_buses(switches=switches), STUDY, ())
    assert (solved.undetermined, solved.loops) == ({"x", "y"}, 1)
    assert solved.i_a["x"] == pytest.approx(math.hypot(2000, 1000) / math.sqrt(3) / 20)


def test_a_line_open_at_one_end_draws_its_charging_current():
    solved = solve_state(RING, STUDY, RING.open_ids)
    assert solved.i_a["be"] == pytest.approx(150e-6 * 20e3 / math.sqrt(3) * solved.vm_pu["b"], rel=1e-4)
    assert not solved.i_a.keys() & set(RING.open_ids)


def test_what_has_no_supply_is_left_out():
    solved = solve_state(RING, STUDY, (*RING.open_ids, "isolator"), [sop("end", STUDY)])
    assert (set(solved.vm_pu), solved.load_kw, solved.generation_kw) == (set("habcd"), 3800, 0)
    assert solved.stranded_sops == ("end",)


def test_an_sop_on_a_switch_differs_between_models_only_by_its_converters():
    sops = [sop("end", STUDY), sop("coupler", STUDY)]
    physical, ideal = (solve_state(RING, study, RING.open_ids, sops) for study in (STUDY, IDEAL))
    assert physical.vm_pu == pytest.approx(ideal.vm_pu, abs=1e-10)
    assert physical.loss_kw - ideal.loss_kw == pytest.approx(
        -1e3 * sum(s.p_from_mw + s.p_to_mw for s in sops)
    )
    assert physical.i_a["be"] > 10


@pytest.mark.parametrize("study", [STUDY, IDEAL])
def test_a_planned_feeder_has_the_plans_flow_and_locks_its_sites(study):
    plan = true_plan(RING, study, EXCHANGED, [sop("bc", study, "to"), sop("end", study)])
    planned = apply_plan(RING, study, plan)
    solved = solve_state(planned, Study(), planned.open_ids)
    assert solved.loss_kw == pytest.approx(plan.loss_kw - plan.converter_loss_kw)
    assert ("bc" in solved.i_a) == (study is STUDY)
    assert not any(
        part.switchable for part in (*planned.branches, *planned.switches) if part.id in ("bc", "end")
    )


def test_a_state_with_no_solution_raises_quietly(caplog):
    caplog.set_level(logging.DEBUG)
    with warnings.catch_warnings(action="error"), pytest.raises(NoSolutionError):
        solve_state(changed(RING, "loads", "c", p_kw=1e6), STUDY, RING.open_ids)
    assert not caplog.records
