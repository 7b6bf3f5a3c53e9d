"""Room for growth: the exact factors of ieee33, and its speed beside runpp and beside a plan's search."""

import sys
import time
from collections.abc import Iterator

import numpy as np
import pandapower

import hsop
from benchmarks.cases import available, load, solve_seconds
from benchmarks.measuring import Result, report, side_by_side
from hsop.control import Control
from hsop.studies.capacity.hosting import host_each_bus
from hsop.studies.conditions import Snapshot
from schemas import Feeder, Study
from schemas.feeder import Generator

# What grows, the lowest voltage, where 1 MW stands beside 30 % of the load, and the factors from all states.
EXACT = (
    ("load", 0.90, (), 1.1369, 1.6409),
    ("load", 0.93, (), 0.8179, 1.1803),
    ("generation", 0.90, (18, 25, 33), 0.9097, 1.3564),
    ("generation", 0.90, (14, 30), 1.2443, 2.1578),
)
TIMED = (("ieee33", 0.9), ("ieee69", 0.9), ("tpc84", 0.9), ("ieee118", 0.9), ("sweden533", 0.95))
SEEDS, TOLERANCE, BUSES_BISECTED = 10, 1e-3, 8


def with_solar(feeder: Feeder, buses: tuple[int, ...]) -> Feeder:
    loads = (
        each.model_copy(update={"p_kw": 0.3 * each.p_kw, "q_kvar": 0.3 * each.q_kvar})
        for each in feeder.loads
    )
    generators = (Generator(id=f"pv{bus}", bus=str(bus), p_kw=1000) for bus in buses)
    return feeder.model_copy(update={"loads": tuple(loads), "generators": tuple(generators)})


def exact_factors() -> Iterator[Result]:
    for grow, vmin, buses, *exact in EXACT:
        feeder, hits = with_solar(load("ieee33"), buses) if buses else load("ieee33"), 0
        for seed in range(SEEDS):
            settings = {"sops": 0, "vmin": vmin, "seed": seed, "capacity": {"grow": grow}}
            found = hsop.solve(feeder, Study.model_validate({"kind": "capacity", **settings})).capacity
            assert found is not None
            factors = [found.given_factor or 0.0, found.switching_factor or 0.0]
            hits += np.allclose(factors, exact, rtol=TOLERANCE, atol=0)
        what = f"ieee33, {grow}{f' at {buses}' if buses else ''}, {vmin:.2f} pu"
        measured = f"{factors[0]:.4f}, {factors[1]:.4f}; {hits} of {SEEDS} seeds"
        yield Result(what, measured, f"{exact[0]}, {exact[1]} to 0.1 %; 9 seeds", hits >= 9)


def runpp_net(feeder: Feeder) -> pandapower.pandapowerNet:
    """A feeder of lines and loads as it stands, with its ratings. Buses are numbered in its order."""
    net = pandapower.create_empty_network()
    bus = {each.id: pandapower.create_bus(net, each.vn_kv) for each in feeder.buses}
    for source in feeder.sources:
        pandapower.create_ext_grid(net, bus[source.bus], source.vm_pu)
    for each in feeder.loads:
        pandapower.create_load(net, bus[each.bus], each.p_kw / 1e3, each.q_kvar / 1e3)
    for line in (each for each in feeder.branches if each.closed):
        ends, max_i_ka = (bus[line.from_bus], bus[line.to_bus]), (line.max_i_a or np.inf) / 1e3
        pandapower.create_line_from_parameters(net, *ends, 1, line.r_ohm, line.x_ohm, 0, max_i_ka)
    return net


def bisect_with_runpp(net: pandapower.pandapowerNet, added: int) -> float:
    """The kW that a load can have, to 0.1 %: doubling from 1 MW, and then halving."""

    def holds(p_mw: float) -> bool:
        net.load.loc[added, "p_mw"] = p_mw
        try:
            pandapower.runpp(net)
        except pandapower.LoadflowNotConverged:
            return False
        return bool(net.res_bus.vm_pu.between(0.95, 1.05).all() and net.res_line.loading_percent.max() <= 100)

    low_mw, high_mw = 0.0, 1.0
    while holds(high_mw):
        low_mw, high_mw = high_mw, 2 * high_mw
    while high_mw - low_mw > TOLERANCE * high_mw:
        middle_mw = (low_mw + high_mw) / 2
        low_mw, high_mw = (middle_mw, high_mw) if holds(middle_mw) else (low_mw, middle_mw)
    return 1e3 * low_mw


def per_bus() -> Iterator[Result]:
    feeder, study, found = load("sweden533"), Study(sops=0, vmin=0.95, vmax=1.05, threads=1), {}

    def every_bus() -> None:
        conditions = Snapshot.prepare(feeder, study, None)
        given = conditions.given()
        assert given is not None
        found.update(
            {each.bus: each.added_kw for each in host_each_bus(conditions, study.capacity, given, Control())}
        )

    [own] = side_by_side(every_bus, rounds=3, clock=time.process_time)
    net, numbers = runpp_net(feeder), {bus.id: number for number, bus in enumerate(feeder.buses)}
    added, errors = pandapower.create_load(net, 0, 0.0), []
    pandapower.runpp(net)
    started = time.process_time()
    for bus in np.random.default_rng(0).choice(
        [bus for bus in found if found[bus]], BUSES_BISECTED, replace=False
    ):
        net.load.loc[added, "bus"] = numbers[bus]
        errors.append(abs(bisect_with_runpp(net, added) / (found[bus] or 0.0) - 1))
    theirs = (time.process_time() - started) * len(found) / BUSES_BISECTED
    measured = f"{theirs / own:,.0f} times ({1e3 * own:.0f} ms against {theirs:.0f} s)"
    yield Result(
        "sweden533, each bus, beside bisection with runpp", measured, "1,000 times", theirs >= 1000 * own
    )
    yield Result(
        "Its largest difference", f"{100 * max(errors):.2f} %", "The bisection's 0.1 %", max(errors) < 1.3e-3
    )


def three_figures() -> Iterator[Result]:
    for (name, vmin), sops in ((each, sops) for each in TIMED if available(each[0]) for sops in (0, 2)):
        studies = [Study(kind=kind, vmin=vmin, sops=sops, threads=1) for kind in ("capacity", "plan")]
        (own, _), (plan, _) = solve_seconds(load(name), *studies)
        measured = f"{own / plan:.1f} times ({own:.2f} s against {plan:.2f} s)"
        yield Result(
            f"{name}, {sops} SOPs: beside a plan's search",
            measured,
            "10 times",
            own <= 10 * plan,
        )


if __name__ == "__main__":
    parts = {"exact": exact_factors, "per-bus": per_bus, "speed": three_figures}
    sys.exit(report(result for name in sys.argv[1:] or parts for result in parts[name]()))
