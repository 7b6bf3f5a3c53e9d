"""Grids for tests: sketched by hand, or drawn from a seed."""

import random
from datetime import UTC, datetime, timedelta
from itertools import count, pairwise

import numpy as np

from adapters.inputs import read_feeder
from hsop.model.problem import compile_problem
from hsop.solver import radial_states
from schemas.feeder import TABLES, Feeder
from schemas.profiles import Profiles
from schemas.reading import InputSettings

MV_KV = 20.0


class Sketch:
    """A grid under construction. A bus that is not declared is a medium-voltage one."""

    def __init__(self):
        self.rows = {table: {} for table in TABLES}

    def add(self, table, element_id, fields):
        self.rows[table][element_id] = {"id": element_id, **fields}
        for end in ("bus", "from_bus", "to_bus"):
            if end in fields and fields[end] not in self.rows["buses"]:
                self.bus(fields[end])
        return element_id

    def change(self, element_id, **fields):
        """Change a branch, transformer or switch."""
        tables = (self.rows[table] for table in ("branches", "transformers", "switches"))
        next(rows[element_id] for rows in tables if element_id in rows).update(fields)
        return self

    def bus(self, bus, vn_kv=MV_KV, **fields):
        return self.add("buses", bus, {"vn_kv": vn_kv, **fields})

    def source(self, bus, **fields):
        return self.add("sources", bus, {"bus": bus, **fields})

    def load(self, bus, p_kw, table="loads"):
        return self.add(table, bus, {"bus": bus, "p_kw": p_kw, "q_kvar": 0.3 * p_kw})

    def line(self, one, other, ohm=1.0, name=None, **fields):
        ends = {"from_bus": one, "to_bus": other, "r_ohm": ohm, "x_ohm": 0.7 * ohm}
        return self.add("branches", name or f"{one}-{other}", ends | fields)

    def switch(self, one, other, **fields):
        return self.add("switches", f"{one}/{other}", {"bus": one, "to_bus": other, **fields})

    def end_switch(self, element, bus, **fields):
        return self.add("switches", f"{element}@{bus}", {"bus": bus, "element": element, **fields})

    def transformer(self, high, low, sn_mva=25.0, name=None, **fields):
        for bus in {high, low} - self.rows["buses"].keys():
            self.bus(bus)
        high_kv, low_kv = (self.rows["buses"][bus]["vn_kv"] for bus in (high, low))
        rated = {
            "sn_mva": sn_mva,
            "vn_from_kv": high_kv,
            "vn_to_kv": low_kv,
            "r_percent": 0.5,
            "x_percent": 8,
        }
        iron = {"iron_loss_kw": 0.8 * sn_mva, "magnetising_kvar": 1.1 * sn_mva}
        ends = {"from_bus": high, "to_bus": low}
        return self.add("transformers", name or f"{high}>{low}", ends | rated | iron | fields)

    def ring(self, first, last, name="r", loads_kw=(300, 900, 500, 700), ohm=1.0):
        """Loaded buses in a row between two others, open at the last line: a poor place for it."""
        buses = [f"{name}{number}" for number in range(1, len(loads_kw) + 1)]
        for bus, p_kw in zip(buses, loads_kw, strict=True):
            self.load(bus, p_kw)
        lines = [self.line(one, other, ohm) for one, other in pairwise((first, *buses, last))]
        self.change(lines[-1], closed=False)
        return lines

    def feeder(self):
        tables = {table: list(rows.values()) for table, rows in self.rows.items()}
        return Feeder.model_validate({"name": "sketch", **tables})


class _RandomGrid(Sketch):
    def __init__(self, seed):
        super().__init__()
        self.rng, self.numbers = random.Random(seed), count()

    def chance(self, share):
        return self.rng.random() < share

    def fresh(self, prefix):
        return f"{prefix}{next(self.numbers)}"

    def high_voltage(self):
        """The buses that substations hang on: a meshed ring, with one or two sources."""
        buses = [self.bus(self.fresh("h"), 110.0) for _ in range(self.rng.choice((1, 3)))]
        self.source(buses[0], vm_pu=self.rng.uniform(1.0, 1.03))
        if len(buses) > 1:
            for one, other in pairwise((*buses, buses[0])):
                self.line(one, other, self.rng.uniform(1, 4), b_us=40, max_i_a=600)
            if self.chance(0.4):
                self.source(buses[1], vm_pu=1.01, va_degree=-0.2)
        return buses

    def substation(self, high, shift_degree):
        busbar = self.fresh("s")
        fields = {"shift_degree": shift_degree, "from_tap_ratio": self.rng.choice((0.985, 1.0, 1.01))}
        self.transformer(high, busbar, **fields)
        if not self.chance(0.4):
            return [busbar]
        second = busbar if self.chance(0.5) else self.fresh("s")
        self.transformer(high, second, 16.0, self.fresh("t"), **fields | {"to_tap_ratio": 1.005})
        if second != busbar:
            self.switch(busbar, second, kind="breaker", closed=self.chance(0.7))
        return [busbar, second]

    def connect(self, one, other, closed=True):
        style = self.rng.choice(("own", "own", "own", "ends", "ends", "switch", "bare", "fixed"))
        if style == "switch":
            return self.add(
                "switches", self.fresh("w"), {"bus": one, "to_bus": other, "closed": closed, "max_i_a": 400}
            )
        ohm = 0.0 if style == "bare" else self.rng.uniform(0.3, 2.5)
        fields = {"b_us": self.rng.choice((0, 90)), "g_us": self.rng.choice((0, 0, 2))}
        if self.chance(0.5):
            one, other = other, one
        line = self.line(
            one, other, ohm, self.fresh("l"), max_i_a=self.rng.choice((None, 130, 300)), **fields
        )
        if style != "ends":
            return self.change(line, closed=closed, switchable=style != "fixed" or not closed)
        self.change(line, switchable=False)
        states = (True, True) if closed else self.rng.choice(((True, False), (False, True), (False, False)))
        return [
            self.end_switch(line, bus, closed=state) for bus, state in zip((one, other), states, strict=True)
        ]

    def customer(self, bus):
        if self.chance(0.15):
            low, far = self.bus(self.fresh("n"), 0.4), self.bus(self.fresh("n"), 0.4)
            self.transformer(bus, low, 0.63, shift_degree=150, x_percent=4)
            self.line(low, far, 0.01)
            self.load(far, self.rng.uniform(20, 200))
        elif self.chance(0.85):
            self.load(bus, self.rng.uniform(50, 700))
        if self.chance(0.2):
            self.load(bus, self.rng.uniform(200, 1800), "generators")
        if self.chance(0.1):
            self.add("shunts", bus, {"bus": bus, "p_kw": 5, "q_kvar": -self.rng.uniform(100, 400)})

    def feeders(self, busbars, size):
        buses = []
        for number in range(size):
            bus = self.fresh("b")
            above = busbars[number % len(busbars)] if number <= len(busbars) else self.rng.choice(buses[-4:])
            if self.chance(0.05):
                for _ in range(2):
                    self.line(above, bus, self.rng.uniform(1, 2), self.fresh("p"), b_us=60, max_i_a=200)
            elif self.chance(0.04):
                self.transformer(above, bus, 10.0, x_percent=1, to_tap_ratio=1.012)
            else:
                self.connect(above, bus)
            self.customer(bus)
            buses.append(bus)
        return buses

    def oddities(self, buses):
        """A loop closed on arrival, parts without supply, and equipment out of service."""
        if self.chance(0.3):
            self.line(*self.rng.sample(buses, 2), 2.0, self.fresh("loop"))
        for loaded in (True, False):
            if self.chance(0.3):
                first, second = self.fresh("d"), self.fresh("d")
                self.connect(first, second)
                for dead, live in zip((first, second), self.rng.sample(buses, 2), strict=True):
                    self.connect(live, dead, closed=False)
                    if loaded:
                        self.load(dead, 150)
        if self.chance(0.3):
            self.line(*self.rng.sample(buses, 2), 1.0, self.fresh("x"), in_service=False)
            self.line(buses[0], self.bus(self.fresh("x"), in_service=False))


def random_grid(seed, size=12, ties=4, *, odd=True, shifted=True):
    """A grid with some of everything that operators have. Substations may differ in phase shift."""
    grid = _RandomGrid(seed)
    if grid.chance(0.35):
        busbars = [grid.fresh("s") for _ in range(grid.rng.randint(1, 3))]
        for busbar in busbars:
            grid.source(busbar, vm_pu=grid.rng.uniform(1.0, 1.02))
        in_phase = True
    else:
        high, in_phase = grid.high_voltage(), grid.chance(0.75) or not shifted
        shifts = (150, 150 if in_phase else 120)
        busbars = [bus for shift in shifts for bus in grid.substation(grid.rng.choice(high), shift)]
    buses = grid.feeders(busbars, size)
    for _ in range(ties):
        grid.connect(*grid.rng.sample(buses, 2), closed=False)
    if odd and in_phase:
        grid.oddities(buses)
    return grid.feeder()


def shared_feeder(shared, name):
    return read_feeder(str(shared / "feeders" / name), InputSettings()).feeder


def profiles_of(feeder, factors):
    """Hours in which all load and generation is scaled alike."""
    parts = (*feeder.loads, *feeder.generators)
    times = tuple(datetime(2025, 1, 1, tzinfo=UTC) + timedelta(hours=hour) for hour in range(len(factors)))
    series, scales = np.zeros(len(parts), int), np.array([(part.p_kw, part.q_kvar) for part in parts]).T
    return Profiles(times, np.ones(len(times)), np.array(factors, float)[:, None], series, series, *scales)


def random_candidate(problem, seed):
    """A radial state, with new SOPs on some open sites, and all SOPs at arbitrary set-points."""
    rng = np.random.default_rng(seed)
    candidate = radial_states(problem, rng.random((1, problem.scope.movable.sum())))
    sites = rng.permutation(np.flatnonzero(problem.scope.sites & ~candidate.closed[0]))
    for slot, edge in zip(range(problem.installed, problem.sop_slots), sites, strict=False):
        candidate.sops[0, slot] = (edge, problem.study.sop_mva[0], rng.random() < 0.5, False)
    candidate.set_points[:] = rng.uniform(-0.4, 0.4, candidate.set_points.shape)
    return candidate


def state_of(feeder, study, open_ids, sops=()):
    """The problem, and its candidate with just these switches open. SOPs are (site, end, set-point)."""
    problem = compile_problem(feeder, study)
    candidate, edges = problem.as_given(), problem.network.part_edges
    candidate.closed[:] = True
    candidate.closed[0, [edges[each] for each in open_ids]] = False
    for slot, (site, end, set_point) in enumerate(sops):
        installed = slot < problem.installed
        candidate.sops[0, slot] = (edges[site], study.sop_mva[0], end == "to", installed)
        candidate.set_points[0, 0, slot] = set_point
    return problem, candidate
