"""A feeder and a study compiled to arrays."""

from dataclasses import dataclass, replace

import numpy as np

from hsop.kernels.decode import close_spanning_trees
from hsop.kernels.layout import NEIGHBOUR, NODE, NONE, RULES, SOP, Array, Candidate, Grid
from hsop.model.graphs import count_loops, ties_to_root
from hsop.model.network import KW_PER_MW, Network, build_network
from hsop.model.scope import Scope, find_scope
from schemas.feeder import Feeder
from schemas.profiles import Profiles
from schemas.study import Study

NO_LIMIT_PU = 1e3
NO_OPS_LIMIT = 2**40
# Room for the loops that switching closes for a moment.
PASSING_LOOPS = 8
# Shares of the loss that an operation and an SOP must save, so that none is made or placed for nothing.
OP_COST, SOP_COST = 2e-7, 1e-4
LEAST_LOSS_SCALE_MW = 1e-6


@dataclass(frozen=True)
class Problem:
    """All that a search needs. The grid's periods are what every candidate is solved for."""

    network: Network
    scope: Scope
    study: Study
    grid: Grid
    power_kva: Array
    """For each of those periods, every load and generator."""
    sop_slots: int
    max_chords: int = 0
    ties: int = 0
    """The open switches of a plan that may move or take an SOP."""
    excused_nodes: frozenset[int] = frozenset()
    """Searches ignore these nodes' limits, which no switching can mend."""
    excused_edges: frozenset[int] = frozenset()

    @property
    def search_grid(self) -> Grid:
        """The grid without the limits that are excused."""
        if not (self.excused_nodes or self.excused_edges):
            return self.grid
        nodes, edges = self.grid.nodes.copy(), self.grid.edges.copy()
        nodes["vmin"][list(self.excused_nodes)], nodes["vmax"][list(self.excused_nodes)] = 0.0, NO_LIMIT_PU
        edges["from_per_limit"][list(self.excused_edges)] = edges["to_per_limit"][
            list(self.excused_edges)
        ] = 0.0
        return self.grid._replace(nodes=nodes, edges=edges)

    @property
    def rules(self) -> np.void:
        """The grid's scalar settings."""
        return self.grid.rules[0]

    @property
    def installed(self) -> int:
        """The number of SOPs that are there already. They take the first slots."""
        return len(self.study.sites.installed)

    def with_rules(self, changes: dict[str, float]) -> "Problem":
        """The same problem with some of its rules changed."""
        rules = self.grid.rules.copy()
        for name, value in changes.items():
            rules[name] = value
        return replace(self, grid=self.grid._replace(rules=rules))

    def with_periods(self, power_kva: Array, weights: Array | None = None) -> "Problem":
        """The same problem for these rows of load and generation, equally weighted by default."""
        demand = np.zeros((len(power_kva), len(self.grid.nodes)), complex)
        demand[:, : len(self.network.buses)] = self.network.demand(power_kva)
        weights = np.ones(len(demand)) if weights is None else weights
        grid = self.grid._replace(demand=demand, weights=weights / weights.sum())
        return replace(self, grid=grid, power_kva=power_kva)

    def with_loss_scale(self, loss_mw: float) -> "Problem":
        """Set tolerances, and the small costs that break ties between plans, relative to a typical loss."""
        loss_mw = max(loss_mw, LEAST_LOSS_SCALE_MW)
        costs = {"op_cost_mw": OP_COST * loss_mw, "sop_cost_mw": SOP_COST * loss_mw}
        return self.with_rules({"loss_scale_mw": loss_mw, **costs})

    def as_given(self, count: int = 1) -> Candidate:
        """A population of the grid as it stands, with its installed SOPs."""
        sops = np.zeros((count, self.sop_slots), SOP)
        sops["edge"] = NONE
        for slot, sop in enumerate(self.study.sites.installed):
            sops[:, slot] = (self.network.part_edges[sop.site], sop.rating_mva, sop.end == "to", True)
        closed = np.tile(self.grid.edges["given_closed"], (count, 1))
        return Candidate(closed, sops, np.zeros((count, len(self.grid.weights), self.sop_slots, 3)))

    def radial(self, keys: Array) -> Candidate:
        """For each row of keys, one a movable switch, the radial network that closes the lowest keys."""
        population, switches = self.as_given(len(keys)), np.flatnonzero(self.scope.movable)
        ends = self.scope.group[self.network.ends[switches]]
        parents = np.empty(len(self.scope.group), np.int64)
        close_spanning_trees(switches, ends, np.argsort(keys, axis=1), population.closed, parents)
        return population

    def nearest_radial(self) -> Candidate:
        """The grid as it stands, with the fewest operations that open its loops and supply all of it."""
        edges = self.grid.edges[self.scope.movable]
        return self.radial(~edges["given_closed"][None] + np.linspace(0.0, 0.5, len(edges)))


def compile_problem(feeder: Feeder, study: Study, profiles: Profiles | None = None) -> Problem:
    """The problem for the feeder's stated load. Profiles only tell which buses are ever loaded."""
    network = build_network(feeder)
    power_kva = network.stated_power_kva()
    ever = (
        power_kva[0] != 0 if profiles is None else (profiles.p_scale_kw != 0) | (profiles.q_scale_kvar != 0)
    )
    loaded = np.isin(np.arange(len(network.buses)), network.injection_nodes[ever])
    scope = find_scope(network, study, loaded)
    slots = len(study.sites.installed) + min(study.sops, int(scope.sites.sum()))
    edges = network.edges.copy()
    edges["movable"], edges["is_site"] = scope.movable, scope.sites
    nodes = _nodes(network, scope, study, slots)
    neighbours = _neighbours(network, scope, nodes)
    rules = _rules(network, scope, study, slots)
    rules["has_shunts"] = nodes["shunt"].any() or edges["charged"].any()
    rules["has_taps"], rules["has_ratings"] = edges["tapped"].any(), edges["to_per_limit"].any()
    grid = Grid(nodes, neighbours, edges, edges["given_closed"].copy(), np.empty(0), np.empty(0), rules)
    problem = Problem(network, scope, study, grid, power_kva, slots).with_periods(power_kva)
    sources = ties_to_root(np.arange(1, len(network.source_voltages)))
    states = (edges["given_closed"], problem.nearest_radial().closed[0])
    loops = max(count_loops(len(nodes), np.vstack((network.ends[closed], sources))) for closed in states)
    ties = int((~states[1] & (scope.movable | scope.sites)).sum())
    held = np.abs(network.source_voltages)
    band = nodes[: len(held)]
    beyond_band = frozenset(np.flatnonzero((held < band["vmin"]) | (held > band["vmax"])).tolist())
    return replace(problem, max_chords=loops + PASSING_LOOPS, ties=ties, excused_nodes=beyond_band)


def _nodes(network: Network, scope: Scope, study: Study, slots: int) -> Array:
    nodes, count, buses = (
        np.zeros(len(network.buses) + slots, NODE),
        len(network.buses),
        len(network.bus_nodes),
    )
    nodes["vmax"], nodes["is_bus"][:buses] = NO_LIMIT_PU, True
    bands = np.array([study.voltage_band_pu(bus) for bus in network.buses[:buses]])
    nodes["vmin"][:buses], nodes["vmax"][:buses] = bands.T
    nodes["source_voltage"][: len(network.source_voltages)] = network.source_voltages
    nodes["trunk"][:count], nodes["spare"][:count] = scope.group == 0, scope.spare
    for shunt in network.feeder.shunts:
        if shunt.in_service and shunt.bus in network.bus_nodes:
            nodes["shunt"][network.bus_nodes[shunt.bus]] += complex(shunt.p_kw, -shunt.q_kvar) / KW_PER_MW
    nodes["load_conductance"] = nodes["shunt"].real
    for end in ("from", "to"):
        np.add.at(nodes["shunt"], network.edges[f"{end}_node"], network.edges[f"{end}_shunt"])
    return nodes


def _neighbours(network: Network, scope: Scope, nodes: Array) -> Array:
    """The edges that leave each node. Writes each node's range of them into `nodes`."""
    ends, infeeds = network.ends, scope.infeeds
    both = np.zeros((len(ends), 2), NEIGHBOUR)
    both["node"], both["edge"], both["forward"] = ends[:, ::-1], np.arange(len(ends))[:, None], (True, False)
    both["one_way"][infeeds.edges] = True
    kept = np.ones(both.shape, bool)
    kept[infeeds.edges] = ends[infeeds.edges] != infeeds.fed_nodes[:, None]
    counts = np.bincount(ends[kept], minlength=len(nodes))
    nodes["end_neighbour"] = np.cumsum(counts)
    nodes["first_neighbour"] = nodes["end_neighbour"] - counts
    return both[kept][np.argsort(ends[kept], kind="stable")]


def _rules(network: Network, scope: Scope, study: Study, slots: int) -> Array:
    rules = np.zeros(1, RULES)
    rules["sources"], rules["nodes"] = len(network.source_voltages), len(network.buses)
    rules["supplied"], rules["has_spares"] = (
        scope.infeeds.reachable.sum(),
        (scope.spare & scope.infeeds.reachable).any(),
    )
    rules["keeps_conductor"], rules["converter_loss"] = study.sop_model == "physical", study.loss_share
    rules["new_sop_mva"], rules["max_sops"] = max(study.sop_mva), slots
    rules["max_ops"] = NO_OPS_LIMIT if study.max_switch_ops is None else study.max_switch_ops
    return rules
