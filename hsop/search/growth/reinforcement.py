"""The least conductor to lay, so that one state keeps its limits at one factor.

A branch with `n` circuits has 1/n of the impedance, and each carries 1/n of the current. Voltages and
loadings are nearly linear in those shares, so an integer program chooses them, and power flows correct it.
"""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import eye_array, kron

from hsop.control import Control
from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.graphs import Forest
from hsop.model.grid import voltage_bands
from hsop.model.growth import Growth
from hsop.solver import EXACT_DISPATCH, Evaluator, PowerFlow
from schemas.feeder import Branch

MOST_ADDED_CIRCUITS = 3
MOST_ROUNDS, MOST_LIMITS_A_ROUND, MOST_BRANCH_AND_BOUND_NODES = 16, 40, 2000
NEGLIGIBLE_EXCESS, FIRST_MARGIN = 2e-7, 1e-5
# Where the power flow has no solution, a round works toward the highest factor that has one.
EASING, MOST_EASINGS = 0.8, 40


def least_reinforcement(growth: Growth, state: Candidate, factor: float, control: Control) -> Array | None:
    """The circuits of each edge, the present one included. None if no conductors were found that do it."""
    growth = growth.taking_any_state()
    state, lengths_km = growth.idle(state), _lengths_km(growth)
    circuits, best, seen = np.ones(len(lengths_km), int), None, set[bytes]()
    limits, margin = np.empty(0, int), FIRST_MARGIN
    for _ in range(MOST_ROUNDS):
        reached, excess = _solvable(growth.with_circuits(circuits), state, factor)
        if excess is None:
            break
        holds = reached == factor and excess.max() <= NEGLIGIBLE_EXCESS
        if holds and (best is None or lengths_km @ circuits < lengths_km @ best):
            best = circuits
        if circuits.tobytes() in seen:
            if best is not None:
                break
            margin *= 10
        if control.stopped and best is not None:
            break
        seen.add(circuits.tobytes())
        worst = np.argsort(-excess)[:MOST_LIMITS_A_ROUND]
        limits = np.union1d(limits, worst[excess[worst] > NEGLIGIBLE_EXCESS])
        edges = _branches_that_matter(growth, state, limits)
        slopes = _slopes(growth, state, reached, circuits, edges, excess)[limits]
        bounds = slopes @ (1 / circuits[edges] - 1) - excess[limits] - margin
        if (added := _choose(slopes, bounds, lengths_km[edges])) is None:
            break
        circuits = np.ones_like(circuits)
        circuits[edges] += added
    return None if best is None else _without_spare_circuits(growth, state, factor, best, lengths_km)


def _lengths_km(growth: Growth) -> Array:
    """A branch of unknown length counts as one of the usual length."""
    stated = np.array([getattr(part, "length_km", None) for part in growth.problem.network.parts], float)
    known = ~np.isnan(stated)
    return np.where(known, stated, np.median(stated[known]) if known.any() else 1.0)


def _excesses(growth: Growth, state: Candidate, factor: float) -> Array | None:
    """For each case, how far each node is below and above its band, and each edge above its rating."""
    problem, rows = growth.at(factor), []
    vmin, vmax = voltage_bands(problem.grid, state.sops[0])
    for row in range(len(growth.cases)):
        solver = PowerFlow(problem.with_periods(problem.power_kva[row : row + 1]))
        solution = solver.solve(state._replace(set_points=state.set_points[:, row : row + 1].copy()))
        if solution is None:
            return None
        envelope = solution.envelope
        rows += [vmin - envelope.lowest, envelope.highest - vmax, envelope.loading - 1]
    return np.maximum(np.concatenate(rows), -1.0)


def _solvable(growth: Growth, state: Candidate, factor: float) -> tuple[float, Array | None]:
    """The excesses at the factor, or at a lower one that has a solution. Dispatches the state in place."""
    for _ in range(MOST_EASINGS):
        Evaluator(growth.at(factor)).score(state, EXACT_DISPATCH)
        if (excess := _excesses(growth, state, factor)) is not None:
            return factor, excess
        factor *= EASING
    return factor, None


def _branches_that_matter(growth: Growth, state: Candidate, limits: Array) -> Array:
    """The overloaded branches, and those between a source and a voltage that is out of its band."""
    network, nodes = growth.problem.network, len(growth.problem.grid.nodes)
    places = limits % (2 * nodes + len(network.parts))
    closed = np.flatnonzero(state.closed[0]).tolist()
    joins = {-source: [0, source] for source in range(1, len(network.source_voltages))}
    # Edges are numbered from 1 here, and the joins between sources below 0.
    forest = Forest(nodes, joins | {edge + 1: network.ends[edge].tolist() for edge in closed})
    paths = (forest.path(node, 0) or () for node in set((places[places < 2 * nodes] % nodes).tolist()))
    edges = {edge - 1 for path in paths for edge in path if edge > 0}
    edges.update((places[places >= 2 * nodes] - 2 * nodes).tolist())
    return np.array([edge for edge in sorted(edges) if isinstance(network.parts[edge], Branch)], int)


def _slopes(
    growth: Growth, state: Candidate, factor: float, circuits: Array, edges: Array, excess: Array
) -> Array:
    """How each excess changes with each branch's share, 1/n."""
    slopes = np.zeros((len(excess), len(edges)), np.float32)
    for column, edge in enumerate(edges.tolist()):
        more = circuits.copy()
        more[edge] += 1
        if (changed := _excesses(growth.with_circuits(more), state, factor)) is not None:
            slopes[:, column] = (changed - excess) / (1 / more[edge] - 1 / circuits[edge])
    return slopes


def _choose(slopes: Array, bounds: Array, lengths_km: Array) -> Array | None:
    """The added circuits of least length for which `slopes @ (shares - 1) <= bounds`."""
    if not slopes.size:
        return None
    circuits = np.arange(1, MOST_ADDED_CIRCUITS + 1)
    effects = np.kron(slopes, 1 / (circuits + 1) - 1 / circuits)
    in_turn = kron(eye_array(len(lengths_km)), np.diff(np.eye(MOST_ADDED_CIRCUITS), axis=0))
    # The solver's own tolerance is wider than a limit's, so the rows are scaled up.
    scale = 1 / FIRST_MARGIN**0.5
    found = milp(
        np.repeat(lengths_km, MOST_ADDED_CIRCUITS),
        constraints=[LinearConstraint(scale * effects, ub=scale * bounds), LinearConstraint(in_turn, ub=0)],
        integrality=1,
        bounds=Bounds(0, 1),
        options={"node_limit": MOST_BRANCH_AND_BOUND_NODES},
    )
    return None if found.x is None else found.x.round().astype(int).reshape(len(lengths_km), -1).sum(axis=1)


def _without_spare_circuits(
    growth: Growth, state: Candidate, factor: float, circuits: Array, lengths_km: Array
) -> Array:
    laid = np.repeat(np.arange(len(circuits)), circuits - 1)
    for edge in laid[np.argsort(-lengths_km[laid], kind="stable")].tolist():
        fewer = circuits.copy()
        fewer[edge] -= 1
        trial = growth.idle(state)
        if not Evaluator(growth.with_circuits(fewer).at(factor)).score(trial, EXACT_DISPATCH)["violation"][0]:
            circuits = fewer
    return circuits
