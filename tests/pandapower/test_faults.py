"""Nets on which a wrong result would look right, from the file to the verdict. The figures are runpp's."""

import pandapower as pp
import pandas as pd
import pytest
from pandapower import control

from adapters.pandapower.net import quiet
from tests.cli.conftest import hsop
from tests.pandapower.grids import fresh_net, loss_kw, run, run_controls

__all__ = ["hsop"]

CABLE = "NA2XS2Y 1x95 RM/25 12/20 kV"
THREE_WINDINGS = "63/25/38 MVA 110/20/10 kV"


@pytest.fixture
def on(hsop):
    """Runs a command on a net that has been saved."""

    def on(net, command, options=""):
        with quiet():
            pp.to_json(net, "net.json")
        return hsop(f"{command} net.json {options} --json")

    return on


def codes(result):
    return {finding["code"] for finding in result.json["findings"]}


def ring(lengths_km, loads_mw):
    """Its last line is the open tie."""
    net, size = pp.create_empty_network(), len(lengths_km)
    pp.create_buses(net, size, 20)
    for line, km in enumerate(lengths_km):
        pp.create_line(net, line, (line + 1) % size, km, CABLE, in_service=line < size - 1)
    pp.create_loads(net, range(1, size), loads_mw, [0.3 * p_mw for p_mw in loads_mw])
    return net


def holding_generator():
    net = ring((6, 6, 6, 4), (1, 1, 2))
    pp.create_ext_grid(net, 0)
    pp.create_gen(net, 3, 0.5, vm_pu=0.97)
    return net


def limited_generator():
    net = fresh_net("case33bw")
    pp.create_gen(net, 17, 0.3, vm_pu=1.0, min_q_mvar=-0.15, max_q_mvar=0.15)
    return net


def constant_impedance():
    net = fresh_net("case33bw")
    net.load[["const_z_p_percent", "const_z_q_percent"]] = 100.0
    return net


def q_of_u():
    net = fresh_net("case33bw")
    curve = control.Characteristic(net, [0.90, 0.99, 1.01, 1.10], [0.44, 0, 0, -0.44]).index
    for bus in 17, 32:
        unit = pp.create_sgen(net, bus, 0.3)
        control.CharacteristicControl(net, "sgen", "q_mvar", unit, "res_bus", "vm_pu", bus, curve, tol=1e-6)
    return net


def tapped(add_controller):
    net = fresh_net("mv_oberrhein")
    net.trafo["tap_pos"] = 0.0
    for trafo in net.trafo.index:
        add_controller(net, trafo)
    return net


CONTROLLED = {
    "holding generator": (holding_generator, 120.921),
    "limited generator": (limited_generator, 157.291),
    "constant impedance": (constant_impedance, 156.872),
    "Q(U)": (q_of_u, 109.882),
    "discrete taps": (lambda: tapped(lambda *at: control.DiscreteTapControl(*at, 1.01, 1.03)), 1037.683),
    "continuous taps": (lambda: tapped(lambda *at: control.ContinuousTapControl(*at, 1.02, 1e-6)), 1023.581),
}


def switched(net, open_ids):
    table, column = ("switch", "closed") if len(net.switch) else ("line", "in_service")
    net[table][column] = [f"{table}:{index}" not in open_ids for index in net[table].index]
    return net


@pytest.mark.parametrize("kind", CONTROLLED)
def test_controls_act_in_the_grid_as_given_and_in_the_plan(on, kind):
    make, given_kw = CONTROLLED[kind]
    net = make()
    assert on(net, "check").json["loss_kw"] == pytest.approx(given_kw, rel=1e-3)
    planned = on(net, "plan", "--sops 0")
    assert planned.status == 0
    run_controls(switched(net, planned.json["open"]))
    assert planned.json["loss_kw"] == pytest.approx(loss_kw(net), rel=1e-3)
    assert planned.json["vmin_pu"] == pytest.approx(net.res_bus.vm_pu.min(), abs=1e-3)
    assert loss_kw(net) < given_kw + 1e-3


@pytest.mark.parametrize(
    "switched_lines", [[0], [*range(32), 36], range(32, 37)], ids=["head", "most", "ties"]
)
def test_a_few_switches_take_no_line_out_of_the_plan(on, switched_lines):
    net, lines = fresh_net("case33bw"), list(switched_lines)
    pp.create_switches(
        net, net.line.from_bus[lines].values, lines, "l", closed=net.line.in_service[lines].values
    )
    net.line.loc[lines, "in_service"] = True
    planned = on(net, "plan", "--sops 0")
    assert planned.json["loss_kw"] == pytest.approx(139.551, abs=1e-3)
    assert codes(planned) & {"lines_as_switches", "lines_as_ties"}


def test_a_locked_line_keeps_its_switches(on):
    net = ring((6, 6, 6, 4), (1, 1, 2))
    net.line["in_service"] = True
    pp.create_ext_grid(net, 0)
    pp.create_switches(net, range(4), range(4), "l", closed=[True, True, True, False], index=range(10, 14))
    assert on(net, "plan", "--sops 0").json["open"] != ["switch:13"]
    assert on(net, "plan", "--sops 0 --lock line:3").json["open"] == ["switch:13"]


@pytest.mark.parametrize("windings", [2, 3])
def test_a_transformer_with_a_ratio_of_one_is_planned_with(on, windings):
    net = ring((2, 2, 2), (1.5, 1.5))
    if windings == 3:
        pp.create_transformer3w(net, pp.create_bus(net, 110), 0, pp.create_bus(net, 10), THREE_WINDINGS)
    else:
        pp.create_transformer_from_parameters(net, pp.create_bus(net, 20), 0, 10, 20, 20, 0.5, 4, 8, 0.3)
    pp.create_ext_grid(net, 3)
    planned = on(net, "plan", "--sops 0")
    assert (planned.status, planned.json["open"]) == (0, ["line:1"])
    assert planned.json["loss_kw"] == pytest.approx(loss_kw(run(switched(net, ["line:1"]))), abs=1e-3)


def test_a_star_point_has_no_limit_and_is_not_the_highest_voltage(on):
    net = ring((2, 2, 2), (1.5, 1.5))
    pp.create_ext_grid(net, pp.create_bus(net, 110), vm_pu=1.04)
    pp.create_transformer3w(net, 3, 0, pp.create_bus(net, 10), THREE_WINDINGS, tap_pos=-4)
    net.trafo3w[["vn_mv_kv", "vn_lv_kv"]] = 19.0, 9.5
    planned = on(net, "plan", "--sops 0 --vmax 1.05")
    assert (planned.status, planned.json["vmax_pu"]) == (0, pytest.approx(1.04, abs=1e-4))


def test_the_advice_of_an_error_works(on):
    net = fresh_net("case33bw")
    assert "'line:6'" in on(net, "check", "--lock 6").out
    net.load = pd.concat([net.load, net.load.head(1)])
    assert "net.load.reset_index(drop=True)" in on(net, "check").out
    net.load = net.load.reset_index(drop=True)
    net.ext_grid["in_service"] = False
    assert "Put an ext_grid" in on(net, "check").out
    assert on(net, "check", "--source 0").json["loss_kw"] == pytest.approx(203.341, abs=1e-3)


def test_voltages_that_differ_by_rounding_are_one_level(on):
    net = ring((5, 1), (2,))
    pp.create_ext_grid(net, 0)
    net.bus.loc[1, "vn_kv"] = 20.0001
    assert on(net, "check").json["loss_kw"] == pytest.approx(loss_kw(run(net)), abs=1e-3)


def test_the_results_in_a_file_are_compared_and_a_difference_reaches_the_verdict(on):
    net = run(fresh_net("case33bw"))
    assert "stated_solution_agrees" in codes(on(net, "check"))
    net.load["scaling"] = 1.2
    for command, options in ("check", ""), ("plan", "--sops 0"):
        verdict = str(on(net, command, options).json["verdict"])
        assert "own solution differs" in verdict
        assert "bus 17" in verdict


def test_results_from_a_power_flow_without_controllers_or_limits_agree(on):
    net = q_of_u()
    net.load["const_z_p_percent"] = 100.0
    pp.create_gen(net, 10, 0.3, vm_pu=1.0, min_q_mvar=-0.1, max_q_mvar=0.1)
    assert "stated_solution_agrees" in codes(on(run(net), "check"))


def test_load_that_has_supply_only_in_the_files_results_is_a_difference(on):
    net = ring((1, 1, 1), (0.01, 0.01))
    pp.create_ext_grid(net, 0)
    run(net).line.loc[1, "in_service"] = False
    assert "stated_solution_differs" in codes(on(net, "check"))
