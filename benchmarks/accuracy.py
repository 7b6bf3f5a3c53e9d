"""How near results with controls lie to pandapower's on the user's own net: `python -m benchmarks.accuracy`.

Names of grids as arguments choose only those.
"""

import copy
import sys
from collections.abc import Callable, Iterable, Iterator

import pandapower
import pandapower.networks
import simbench
from pandapower import control

import hsop
from adapters.pandapower.net import Net, quiet
from adapters.pandapower.reader import read_net
from benchmarks.measuring import Result, report
from schemas import Study
from schemas.plan import Plan
from schemas.reading import InputSettings

MOST_LOSS_PERCENT, MOST_VOLTAGE_PU = 0.1, 1e-3
GRIDS = {
    "cigre_mv": lambda: pandapower.networks.create_cigre_network_mv(with_der="all"),
    "open_ring": pandapower.networks.simple_mv_open_ring_net,
    "mv_oberrhein": pandapower.networks.mv_oberrhein,
    "mv_oberrhein_generation": lambda: pandapower.networks.mv_oberrhein("generation"),
    **{
        code: lambda code=code: simbench.get_simbench_net(code)
        for code in (f"1-MV-{kind}--0-sw" for kind in ("rural", "semiurb", "urban", "comm"))
    },
}


def _give_taps(net: Net) -> None:
    """Some of these grids state no tap changer that pandapower would apply."""
    usual = {
        "tap_side": "hv",
        "tap_neutral": 0,
        "tap_pos": 0,
        "tap_min": -9,
        "tap_max": 9,
        "tap_step_percent": 1.5,
    }
    net.trafo = net.trafo.fillna(usual).assign(tap_changer_type="Ratio")


def discrete_taps(net: Net) -> None:
    _give_taps(net)
    for trafo in net.trafo.index:
        control.DiscreteTapControl(net, trafo, 1.005, 1.035)


def continuous_taps_and_load_shares(net: Net) -> None:
    _give_taps(net)
    for trafo in net.trafo.index:
        control.ContinuousTapControl(net, trafo, 1.02, tol=1e-7)
    shares = {
        "const_z_p_percent": 40,
        "const_i_p_percent": 30,
        "const_z_q_percent": 80,
        "const_i_q_percent": 10,
    }
    net.load = net.load.assign(**shares)


def generators_and_a_bank(net: Net) -> None:
    """Two plants with Q(U), one with Q(P), one that holds its voltage, and a switched capacitor bank."""
    buses = net.load.bus.iloc[[len(net.load) * sixth // 6 for sixth in range(1, 6)]].tolist()
    by_voltage = control.Characteristic(net, [0.93, 0.98, 1.0, 1.07], [0.25, 0, 0, -0.25]).index
    by_power = control.Characteristic(net, [0, 0.25, 0.6], [0, 0, -0.25]).index
    for bus in buses[:2]:
        unit = pandapower.create_sgen(net, bus, 0.5)
        control.CharacteristicControl(
            net, "sgen", "q_mvar", unit, "res_bus", "vm_pu", bus, by_voltage, tol=1e-6
        )
    unit = pandapower.create_sgen(net, buses[2], 0.5)
    control.CharacteristicControl(net, "sgen", "q_mvar", unit, "sgen", "p_mw", unit, by_power)
    pandapower.create_gen(net, buses[3], 0.5, vm_pu=1.01, min_q_mvar=-0.6, max_q_mvar=0.6)
    bank = pandapower.create_shunt(net, buses[4], -0.15, step=0, max_step=4)
    control.DiscreteShuntController(net, bank, 1.02, tol=0.015)


def all_together(net: Net) -> None:
    generators_and_a_bank(net)
    discrete_taps(net)
    net.load = net.load.assign(const_z_p_percent=50.0, const_i_q_percent=50.0)


CONTROLS: tuple[Callable[[Net], None], ...] = (
    discrete_taps,
    continuous_taps_and_load_shares,
    generators_and_a_bank,
    all_together,
)


def _gaps(original: Net, given_open: Iterable[str], plan: Plan) -> tuple[float, float]:
    """In loss, in percent, and in voltage. pandapower gets only the plan's switch states."""
    net = copy.deepcopy(original)
    for element in set(given_open) ^ set(plan.open):
        table, index = element.split(":")
        net[table].loc[int(index), "closed" if table == "switch" else "in_service"] = element not in plan.open
    pandapower.runpp(net, run_control=True, enforce_q_lims=True, numba=False)
    loss_kw = 1e3 * (net.res_line.pl_mw.sum() + net.res_trafo.pl_mw.sum())
    voltages_pu = dict(zip(plan.buses.id, plan.buses.vm_pu, strict=True))
    gap_pu = max(abs(voltages_pu[str(bus)] - vm_pu) for bus, vm_pu in net.res_bus.vm_pu.dropna().items())
    return 100 * abs(plan.loss_kw / loss_kw - 1), gap_pu


def measure(names: Iterable[str] = GRIDS) -> Iterator[Result]:
    for name in names:
        with quiet():
            grid = GRIDS[name]()
        grid.pop("profiles", None)
        for add_controls in CONTROLS:
            with quiet():
                add_controls(net := copy.deepcopy(grid))
                feeder, study = read_net(net, InputSettings()).feeder, Study(sops=0)
                states = hsop.check(feeder, study).given, hsop.solve(feeder, study).recommended
                gaps = [_gaps(net, feeder.open_ids, state) for state in states]
            percent, gap_pu = map(max, zip(*gaps, strict=True))
            yield Result(
                f"{name}, {add_controls.__name__.replace('_', ' ')}: check and plan beside runpp",
                f"{percent:.1g} % of loss, {gap_pu:.1g} pu",
                f"{MOST_LOSS_PERCENT:g} %, {MOST_VOLTAGE_PU:g} pu",
                percent <= MOST_LOSS_PERCENT and gap_pu <= MOST_VOLTAGE_PU,
            )


if __name__ == "__main__":
    sys.exit(report(measure(sys.argv[1:] or GRIDS)))
