"""A feeder and a study compiled to arrays."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from hsop.model.arrays import NONE, Array, Grid
from hsop.model.candidates import SOP, Candidate, take, terminal_injections
from hsop.model.demand import with_demand
from hsop.model.graphs import count_loops, ties_to_root
from hsop.model.grid import NO_OPS_LIMIT, build_grid, with_backfeed
from hsop.model.network import Network, build_network
from hsop.model.scope import Scope, find_scope
from schemas.feeder import Feeder
from schemas.profiles import Profiles
from schemas.study import Study

# Room for the loops that switching closes for a moment.
PASSING_LOOPS = 8
# Shares of the loss that an operation and an SOP must save, so that none is made or placed for nothing.
OP_COST, SOP_COST = 2e-7, 1e-4
LEAST_LOSS_SCALE_MW = 1e-6
# A limit that is violated already may get this much worse, since any switching moves it a little.
VOLTAGE_SLACK_PU, LOADING_SLACK = 0.005, 0.02
SEARCH_RULES = ("new_sop_mva", "max_sops", "max_ops", "op_cost_mw", "sop_cost_mw", "loss_scale_mw")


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
    exempt_nodes: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    """For nodes whose violation no switching can mend, the wider band that searches keep instead."""
    exempt_edges: Mapping[int, float] = field(default_factory=dict)
    """Likewise for edges, the highest loading."""

    @property
    def search_grid(self) -> Grid:
        """The grid with the limits that searches keep."""
        if not (self.exempt_nodes or self.exempt_edges):
            return self.grid
        nodes, edges = self.grid.nodes.copy(), self.grid.edges.copy()
        bands, loadings = (
            np.reshape(list(self.exempt_nodes.values()), (-1, 2)),
            list(self.exempt_edges.values()),
        )
        nodes["vmin"][list(self.exempt_nodes)], nodes["vmax"][list(self.exempt_nodes)] = bands.T
        for end in ("from_per_limit", "to_per_limit"):
            edges[end][list(self.exempt_edges)] /= loadings
        return self.grid._replace(nodes=nodes, edges=edges)

    @property
    def rules(self) -> np.void:
        """The grid's scalar settings."""
        return self.grid.rules[0]

    @property
    def has_controls(self) -> bool:
        """Whether any tap, bank or generator has a control that acts, or any power varies with voltage."""
        return bool(self.rules["has_controls"])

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
        weights = np.ones(len(power_kva)) if weights is None else weights
        grid = with_demand(self.grid, self.network, power_kva)._replace(weights=weights / weights.sum())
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

    def nearest_radial(self) -> Candidate:
        """The grid as it stands, with the fewest operations that open its loops and supply all of it."""
        return self.as_given()._replace(closed=self.scope.nearest_radial[None].copy())

    def count_ops(self, closed: Array) -> int:
        """The openings and closings that lead from the grid as it stands to one switch state."""
        return int((closed != self.grid.given_closed).sum())

    def switched(self, ids: Iterable[str]) -> Candidate:
        """A population of one: the grid as it stands, after these switches have been operated."""
        candidate = self.as_given()
        candidate.closed[0, [self.network.part_edges[each] for each in ids]] ^= True
        return candidate

    def holding(self, switches: Array) -> "Problem":
        """The same problem, with these switches held as they stand. Open ones may still take an SOP."""
        scope = find_scope(self.network, self.study, self.scope.loaded, self.scope.held | switches)
        held = compile_scope(self.network, scope, self.study, self.sop_slots)
        kept = {name: self.rules[name] for name in SEARCH_RULES}
        held = replace(held, exempt_nodes=self.exempt_nodes, exempt_edges=self.exempt_edges)
        return held.with_periods(self.power_kva, self.grid.weights).with_rules(kept)

    def with_any_state_allowed(self) -> "Problem":
        """The problem in which buses may be dead, and a level may feed back into the one above it."""
        problem = self.with_rules({"supplied": 0, "max_ops": NO_OPS_LIMIT, "has_spares": False})
        if not len(self.scope.infeeds.edges):
            return problem
        return replace(problem, grid=with_backfeed(problem.grid, self.network))

    def with_smallest_ratings(self, candidates: Candidate) -> Candidate:
        """Give each new SOP the smallest rating on offer that carries its set-points."""
        candidates, ratings = take(candidates, slice(None)), np.sort(self.study.sop_mva)
        needed = np.abs(terminal_injections(candidates.set_points, self.study.loss_share)).max(axis=(1, 3))
        fitting = ratings[np.minimum(np.searchsorted(ratings, needed), len(ratings) - 1)]
        candidates.sops["rating"] = np.where(candidates.sops["installed"], candidates.sops["rating"], fitting)
        return candidates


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
    return compile_scope(network, scope, study, slots).with_periods(power_kva)


def compile_scope(network: Network, scope: Scope, study: Study, slots: int) -> Problem:
    """The problem with room for this many SOPs, and as yet with no periods."""
    grid = build_grid(network, scope, study, slots)
    sources = ties_to_root(np.arange(1, len(network.source_voltages)))
    loops = max(
        count_loops(len(grid.nodes), np.vstack((network.ends[closed], sources)))
        for closed in (grid.given_closed, scope.nearest_radial)
    )
    ties = int((~scope.nearest_radial & (scope.movable | scope.sites)).sum())
    source_pu = np.abs(network.source_voltages)
    band = grid.nodes[: len(source_pu)]
    beyond_band = np.flatnonzero((source_pu < band["vmin"]) | (source_pu > band["vmax"])).tolist()
    exempt = {
        at: (min(band["vmin"][at], source_pu[at]), max(band["vmax"][at], source_pu[at])) for at in beyond_band
    }
    return Problem(network, scope, study, grid, np.empty(0), slots, loops + PASSING_LOOPS, ties, exempt)
