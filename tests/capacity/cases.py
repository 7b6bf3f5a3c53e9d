"""Small grids to grow, and a plain pandapower model to hold the answers against."""

import numpy as np
import pandapower

import hsop
from adapters.inputs import read_feeder
from adapters.verification.verify import verify_outcome
from schemas import Study
from schemas.feeder import Generator
from tests.engine.grids import Sketch

IEEE33 = read_feeder("ieee33").feeder


def verified(feeder, profiles=None, *, study=None, **capacity):
    settings = Study(
        **{"kind": "capacity", "sops": 0, "vmin": 0.9, "threads": 1} | (study or {}), capacity=capacity
    )
    return verify_outcome(feeder, settings, hsop.solve(feeder, settings, profiles), profiles)


def scaled(feeder, factor):
    loads = [
        load.model_copy(update={"p_kw": factor * load.p_kw, "q_kvar": factor * load.q_kvar})
        for load in feeder.loads
    ]
    return feeder.model_copy(update={"loads": tuple(loads)})


def with_solar(feeder, buses):
    generators = tuple(Generator(id=f"pv{bus}", bus=str(bus), p_kw=1000) for bus in buses)
    return scaled(feeder, 0.3).model_copy(update={"generators": generators})


def ring(ohm=4.0, **line):
    """Four loads in a row, with a tie from the last back to the source."""
    grid = Sketch()
    grid.source("s")
    for number, name in enumerate(grid.ring("s", "s", ohm=ohm)):
        grid.change(name, **{"length_km": (3, 1, 2, 1.5, 2.5)[number]} | line)
    return grid


class Runpp:
    """A feeder of lines, loads and generators, solved by `pandapower.runpp` alone."""

    def __init__(self, feeder, vmin=0.9, vmax=1.05):
        self.net = net = pandapower.create_empty_network()
        self.band = vmin, vmax
        ids = [bus.id for bus in feeder.buses]
        self.bus = dict(zip(ids, pandapower.create_buses(net, len(ids), feeder.buses[0].vn_kv), strict=True))
        pandapower.create_ext_grid(net, self.bus[feeder.sources[0].bus])
        for create, parts in (
            (pandapower.create_loads, feeder.loads),
            (pandapower.create_sgens, feeder.generators),
        ):
            if parts:
                powers = np.array([(each.p_kw, each.q_kvar) for each in parts]).T / 1e3
                create(net, [self.bus[each.bus] for each in parts], *powers)
        lines = [
            (self.bus[b.from_bus], self.bus[b.to_bus], b.r_ohm, b.x_ohm, b.max_i_a or 1e9)
            for b in feeder.branches
        ]
        one, other, r_ohm, x_ohm, max_i_a = map(np.array, zip(*lines, strict=True))
        names = [each.id for each in feeder.branches]
        pandapower.create_lines_from_parameters(
            net, one, other, 1, r_ohm, x_ohm, 0, max_i_a / 1e3, name=names
        )
        self.added = pandapower.create_storage(net, 0, 0, 1)

    def holds(self, open_ids, load=1.0, generation=1.0, bus=None, added_kw=0.0):
        net = self.net
        net.line["in_service"] = ~net.line["name"].isin(open_ids)
        net.load["scaling"], net.sgen["scaling"] = load, generation
        net.storage.loc[self.added, ["bus", "p_mw"]] = self.bus.get(bus, 0), added_kw / 1e3
        pandapower.runpp(net, numba=False)
        return bool(net.res_bus.vm_pu.between(*self.band).all() and net.res_line.loading_percent.max() <= 100)
