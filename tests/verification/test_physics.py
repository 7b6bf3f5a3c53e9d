"""Verification uses pandapower's parts. Here it is held to `runpp` and `calc_sc` on hand-built nets."""

import math

import numpy as np
import pandapower as pp
import pytest
from pandapower.control import CharacteristicControl, DiscreteTapControl
from pandapower.control.util.characteristic import Characteristic
from pandapower.shortcircuit import calc_sc

from adapters.pandapower.net import quiet
from adapters.planned_feeder import apply_plan, reinforced
from adapters.verification.solve import solve_state
from adapters.verification.verify import verify_outcome
from schemas import Outcome, Study, VerificationError
from schemas.feeder import Generator, Source
from tests.verification.plans import (
    CONTROLLED,
    EXCHANGED,
    RING,
    TAP_CHANGER,
    changed,
    transformer,
    true_state,
)

STUDY, FROZEN = Study(), Study(freeze_controls=True)
BUS = {bus.id: number for number, bus in enumerate(RING.buses)}
PLAIN = RING.model_copy(
    update={"generators": (), "shunts": (), "switches": (), "branches": RING.branches[:5]}
)


def drawn_kw(solved):
    return solved.source_kw + solved.generation_kw - solved.loss_kw - solved.shunt_kw


def net_of(feeder, open_ids):
    net = pp.create_empty_network()
    pp.create_buses(net, len(BUS), [bus.vn_kv for bus in feeder.buses])
    for each in feeder.sources:
        levels = {"s_sc_max_mva": each.short_circuit_mva or math.nan, "rx_max": each.short_circuit_rx}
        pp.create_ext_grid(net, BUS[each.bus], each.vm_pu, each.va_degree, **levels)
    for each in feeder.transformers:
        side = {"from": "hv", "to": "lv"}[each.tap_side]
        ratio = each.from_tap_ratio * each.to_tap_ratio
        taps = {"tap_side": side, "tap_neutral": 0, "tap_min": -9, "tap_max": 9, "tap_changer_type": "Ratio"}
        taps |= {"tap_step_percent": 1.5, "tap_pos": round((ratio - 1) / 0.015)}
        data = 10, 110, each.vn_to_kv, 0.4, math.hypot(0.4, 9), 8, math.hypot(8, 5) / 100, 150
        pp.create_transformer_from_parameters(net, 0, 1, *data, **taps)
    for each in (branch for branch in feeder.branches if branch.id not in open_ids):
        data = each.r_ohm, each.x_ohm, 10 * each.b_us / math.pi, 0.2
        pp.create_line_from_parameters(net, BUS[each.from_bus], BUS[each.to_bus], 1, *data)
    for each in feeder.loads:
        shares = {name: value for name, value in each if name.startswith("const_")}
        pp.create_load(net, BUS[each.bus], each.p_kw / 1e3, each.q_kvar / 1e3, **shares)
    return net


def assert_agrees(feeder, net, open_ids=("tie",), **options):
    with quiet():
        pp.runpp(net, numba=False, tolerance_mva=1e-10, max_iteration=50, **options)
    solved = solve_state(feeder, STUDY, open_ids)
    assert list(solved.vm_pu.values()) == pytest.approx(net.res_bus.vm_pu.tolist(), abs=1e-7)
    assert solved.loss_kw == pytest.approx(
        1e3 * (net.res_line.pl_mw.sum() + net.res_trafo.pl_mw.sum()), abs=1e-3
    )
    assert solved.source_kw == pytest.approx(1e3 * net.res_ext_grid.p_mw.sum(), abs=1e-3)
    return solved


def test_a_reinforced_branch_is_so_many_lines_in_parallel():
    net = net_of(PLAIN, ["tie"])
    net.line.loc[0, "parallel"] = 3
    solved = assert_agrees(reinforced(PLAIN, {"ab": 2}), net)
    assert solved.loading_percent["ab"] == pytest.approx(net.res_line.loading_percent[0])


def test_load_follows_the_voltage():
    feeder = PLAIN.model_copy(update={"loads": CONTROLLED.loads})
    solved = assert_agrees(feeder, net_of(feeder, ["tie"]))
    assert drawn_kw(solved) != pytest.approx(4000) == drawn_kw(solve_state(feeder, FROZEN, ["tie"]))


def test_loads_on_one_bus_keep_their_own_shares():
    large = PLAIN.loads[1].model_copy(update={"const_z_p_percent": 100})
    loads = large, large.model_copy(update={"id": "small", "p_kw": 100, "const_z_p_percent": 0})
    solved = solve_state(PLAIN.model_copy(update={"loads": loads}), STUDY, ["tie"])
    assert solved.load_kw == pytest.approx(1600)
    assert drawn_kw(solved) == pytest.approx(1500 * solved.vm_pu["c"] ** 2 + 100)


@pytest.mark.parametrize(
    ("buses", "target_pu", "limit_mvar"), [("ce", 1.02, 9), ("c", 1.02, 0.3), ("ce", 0.97, 0.3)]
)
def test_generators_hold_their_voltage_within_their_limits(buses, target_pu, limit_mvar):
    limits = {"min_q_kvar": -1e3 * limit_mvar, "max_q_kvar": 1e3 * limit_mvar}
    units = [Generator(id=bus, bus=bus, p_kw=500, target_vm_pu=target_pu, **limits) for bus in buses]
    net = net_of(PLAIN, ["tie"])
    for bus in buses:
        pp.create_gen(net, BUS[bus], 0.5, target_pu, min_q_mvar=-limit_mvar, max_q_mvar=limit_mvar)
    solved = assert_agrees(PLAIN.model_copy(update={"generators": units}), net, enforce_q_lims=True)
    assert list(solved.generator_kvar.values()) == pytest.approx(
        (1e3 * net.res_gen.q_mvar).tolist(), abs=0.01
    )


def test_a_generator_leaves_its_limit_again_once_another_has_reached_its_own():
    """`runpp` would leave `e` absorbing below its target, since it never frees a generator from a limit."""
    control = {"p_kw": 500, "target_vm_pu": 1.02, "min_q_kvar": -300, "max_q_kvar": 300}
    units = [Generator(id=bus, bus=bus, **control) for bus in "ce"]
    solved = solve_state(PLAIN.model_copy(update={"generators": units}), STUDY, ["tie"])
    assert max(solved.vm_pu[bus] for bus in "ce") < 1.02
    assert solved.generator_kvar == pytest.approx({"c": 300, "e": 300})


def test_a_generator_follows_q_of_u():
    unit = Generator(id="pv", bus="c", p_kw=400, curve_vm_pu=(0.95, 1.05), curve_q_kvar=(900, -300))
    net = net_of(PLAIN, ["tie"])
    curve = Characteristic(net, [0.95, 1.05], [0.9, -0.3])
    sgen = pp.create_sgen(net, BUS["c"], 0.4)
    CharacteristicControl(net, "sgen", "q_mvar", sgen, "res_bus", "vm_pu", BUS["c"], curve.index, tol=1e-8)
    assert_agrees(PLAIN.model_copy(update={"generators": [unit]}), net, run_control=True)


def test_the_shares_of_a_bus_apply_to_what_a_characteristic_sets():
    curve = {"curve_vm_pu": (0.95, 1.05), "curve_q_kvar": (900, -300), "const_z_q_percent": 100}
    feeder = changed(PLAIN, "loads", "c", const_z_q_percent=100)
    net = net_of(feeder, ["tie"])
    line, sgen = Characteristic(net, [0.95, 1.05], [0.9, -0.3]), pp.create_sgen(net, BUS["c"], 0.4)
    CharacteristicControl(net, "sgen", "q_mvar", sgen, "res_bus", "vm_pu", BUS["c"], line.index, tol=1e-8)
    units = [Generator(id="pv", bus="c", p_kw=400, **curve)]
    solved = assert_agrees(feeder.model_copy(update={"generators": units}), net, run_control=True)
    assert solved.generator_kvar["pv"] == pytest.approx(1e3 * net.sgen.q_mvar[sgen], abs=0.01)


def test_a_curve_so_steep_that_plain_iteration_would_swing_still_settles():
    unit = Generator(id="pv", bus="c", curve_vm_pu=(0.999, 1.001), curve_q_kvar=(5000, -5000))
    solved = solve_state(PLAIN.model_copy(update={"generators": [unit]}), STUDY, ["tie"])
    assert solved.generator_kvar["pv"] == pytest.approx(5e6 * (1 - solved.vm_pu["c"]), abs=0.01)


def test_cos_phi_passes_through_unity_between_feeding_and_absorbing():
    unit = Generator(id="pv", bus="c", p_kw=300, curve_p_kw=(0, 400), curve_cos_phi=(0.9, -0.9))
    solved = solve_state(PLAIN.model_copy(update={"generators": [unit]}), STUDY, ["tie"])
    assert solved.generator_kvar["pv"] == pytest.approx(-300 * math.tan(math.acos(0.95)))


@pytest.mark.parametrize("side", ["from", "to"])
def test_taps_settle_where_pandapowers_controller_leaves_them(side):
    settings = TAP_CHANGER | {"tap_side": side, "target_vm_pu": 1.045}
    feeder = PLAIN.model_copy(update={"transformers": [transformer("t1", **settings)]})
    net = net_of(feeder, ["tie"])
    DiscreteTapControl(net, 0, 1.035, 1.055)
    solved = assert_agrees(feeder, net, run_control=True)
    assert solved.positions == {("tap", "t1"): net.trafo.tap_pos[0]} != {("tap", "t1"): 0}


@pytest.mark.parametrize("open_ids", [["tie"], [], ["bc", "tie"]])
def test_fault_currents_are_those_of_calc_sc(open_ids):
    sources = (
        Source(id="grid", bus="h", short_circuit_mva=2000),
        Source(id="other", bus="e", va_degree=-150, short_circuit_mva=90, short_circuit_rx=0.3),
    )
    units = [transformer("t1", from_tap_ratio=1.045), transformer("t2").model_copy(update={"vn_to_kv": 20.6})]
    feeder = PLAIN.model_copy(update={"sources": sources, "transformers": units})
    net = net_of(feeder, open_ids)
    with quiet():
        calc_sc(net, case="max")
    currents_ka = solve_state(feeder, STUDY, open_ids).fault_current_ka
    assert list(currents_ka.values()) == pytest.approx(net.res_bus_sc.ikss_ka.dropna().tolist(), rel=1e-9)


def test_a_planned_feeder_stands_at_the_plans_positions():
    plan = true_state(CONTROLLED, STUDY, EXCHANGED)
    planned = apply_plan(CONTROLLED, STUDY, plan)
    assert planned.transformers[0].position < 0 < planned.shunts[0].position
    solved = solve_state(planned, STUDY, planned.open_ids, controls=())
    assert np.allclose(list(solved.vm_pu.values()), plan.buses.vm_pu, rtol=0, atol=1e-9)
    assert {unit.id: unit.q_kvar for unit in planned.generators} == pytest.approx(
        solved.generator_kvar, abs=1e-3
    )


@pytest.mark.parametrize(
    ("table", "element", "setting", "message"),
    [
        ("transformers", "t1", {"target_vm_pu": 1.0}, "t1 leaves its bus at .* outside its dead band"),
        ("transformers", "t1", {"min_position": -1}, "t1 stands at position -2, outside its range"),
        ("transformers", "t1", {"target_vm_pu": None}, "no such control"),
        ("shunts", "bank", {"target_vm_pu": 1.06}, "bank leaves its bus"),
        ("generators", "pv", {"curve_q_kvar": (200, -190)}, "pv feeds .* its characteristic gives"),
        ("generators", "roof", {"curve_cos_phi": (1, -0.91)}, "roof feeds .* its characteristic gives"),
        ("generators", "chp", {"max_q_kvar": 160}, "chp feeds 150.00 kvar"),
        ("generators", "chp", {"target_vm_pu": 1.0}, "chp feeds 150.00 kvar"),
    ],
)
def test_a_control_that_would_not_rest_where_a_result_has_it_is_caught(table, element, setting, message):
    outcome = Outcome(given=true_state(CONTROLLED, STUDY, RING.open_ids))
    with pytest.raises(VerificationError, match=message):
        verify_outcome(changed(CONTROLLED, table, element, **setting), STUDY, outcome)


@pytest.mark.parametrize(
    ("dead_band_pu", "hunts", "message"), [(1e-4, True, "leaves its bus"), (0.02, False, "at rest")]
)
def test_just_a_control_that_hunts_says_so(dead_band_pu, hunts, message):
    feeder = changed(CONTROLLED, "transformers", "t1", dead_band_pu=dead_band_pu)
    given = true_state(feeder, STUDY, RING.open_ids)

    def saying(hunts):
        controls = given.controls[0].model_copy(update={"hunts": hunts}), *given.controls[1:]
        return Outcome(given=given.model_copy(update={"controls": controls}))

    assert verify_outcome(feeder, STUDY, saying(hunts)).given.verification
    with pytest.raises(VerificationError, match=f"t1 .*{message}"):
        verify_outcome(feeder, STUDY, saying(not hunts))


def test_a_tap_at_the_wrong_end_of_its_range_is_caught():
    feeder = changed(CONTROLLED, "transformers", "t1", min_position=-2)
    outcome = Outcome(given=true_state(feeder, STUDY, RING.open_ids))
    with pytest.raises(VerificationError, match="t1 leaves its bus"):
        verify_outcome(changed(feeder, "transformers", "t1", target_vm_pu=0.98), STUDY, outcome)
