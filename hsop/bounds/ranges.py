"""The ranges that voltages, currents and powers keep in every plan that meets the limits.

They come from the data alone. Voltages are squared here, as they are in the relaxation.
"""

from dataclasses import dataclass, replace

import numpy as np

from hsop.bounds.backfeed import backfeed_beyond
from hsop.bounds.layout import SOURCES, Arc, Part
from hsop.model.arrays import Array, Grid
from schemas.plan import LOADING_TOLERANCE, VOLTAGE_TOLERANCE_PU

# Outside these, a power flow counts as having no solution, whatever the limits say.
COLLAPSED_PU, RUNAWAY_PU = 0.3, 3.0
# Far above the error of a power flow, so that no plan is lost to rounding.
MARGIN = 1e-8
NO_SHUNT_PU = 1e-13


@dataclass(frozen=True)
class Ranges:
    """By node or by edge. The real and imaginary parts of a power are bounded separately."""

    low: Array
    high: Array
    may_pass_high: Array
    """Whether a node's voltage could pass `high` if no limit held it."""
    demand: Array
    shunt: Array
    """What each node's own shunt takes at 1 pu."""
    ratings: Array
    """The highest current allowed at each edge's `from` and `to` end; infinite for none."""
    current: Array
    """The most that any plan sends through each edge's impedance."""
    least_taken: Array
    """The least that each node takes, with its spurs."""
    least_inflow: Array
    """The least that each node takes, with all that it feeds in any plan."""
    backfeed: complex
    """The most that all generation, charging and SOPs outside spurs can give."""
    flow_size: Array
    """The sum of all loads' sizes at each node and on its spurs. It bounds nothing, and only sets scales."""
    feeder_mva: float
    """Likewise, about what a chain near a source carries."""


def find_ranges(grid: Grid, part: Part) -> Ranges:
    """The voltages are as yet those of the limits."""
    ranges, drawn = _own_ranges(grid, part)
    _add_spurs(grid, part, ranges, drawn)
    core = np.array([*part.hubs, *(arc.far for chain in part.chains for arc in chain.arcs[:-1])], int)
    sop_mva = part.most_sop_mva * (1 + LOADING_TOLERANCE + MARGIN)
    _bound_currents(grid, part, ranges, drawn[core].sum() + 2 * sop_mva / COLLAPSED_PU)
    arcs, sources = (
        [*part.mesh, *(arc for chain in part.chains for arc in chain.arcs)],
        grid.rules[0]["sources"],
    )
    # An SOP with both terminals beyond an edge takes active power, and gives none.
    anywhere = complex(sop_mva, 2 * sop_mva) - sum(least_taken_by_edge(grid, ranges, arc) for arc in arcs)
    fed = core[core >= sources]
    taken = np.where(np.isin(np.arange(len(grid.nodes)), fed), ranges.least_taken, 0j)
    ends = np.array([(arc.near, arc.far) for arc in arcs], int).reshape(-1, 2)
    beyond = backfeed_beyond(taken.real, ends, sources) + 1j * backfeed_beyond(taken.imag, ends, sources)
    feeders = max(1, sum(SOURCES in chain.hubs for chain in part.chains))
    return replace(
        ranges,
        least_inflow=ranges.least_taken - beyond - anywhere,
        backfeed=complex(anywhere - least_product(taken, 0.0, 1.0).sum()),
        feeder_mva=float(ranges.flow_size[fed].sum()) / feeders,
    )


def _own_ranges(grid: Grid, part: Part) -> tuple[Ranges, Array]:
    """The ranges of each node by itself, and the most current that it draws."""
    nodes, edges = grid.nodes, grid.edges
    (low, high), demand, shunt = _bands(grid), grid.demand[0], nodes["shunt"].copy()
    for end in ("from", "to"):
        np.subtract.at(shunt, edges[f"{end}_node"], edges[f"{end}_shunt"])
    shunt = np.where(np.abs(shunt) > NO_SHUNT_PU, shunt.conj(), 0)
    admittance = np.abs(shunt)
    for end in ("from", "to"):
        np.add.at(admittance, edges[f"{end}_node"][part.edges], np.abs(edges[f"{end}_shunt"][part.edges]))
    with np.errstate(divide="ignore"):
        ratings = (1 + LOADING_TOLERANCE + MARGIN) / np.column_stack(
            (edges["from_per_limit"], edges["to_per_limit"])
        )
    least = demand + least_product(shunt, np.where(nodes["spare"], 0.0, low), high)
    ranges = Ranges(
        low=low,
        high=high,
        may_pass_high=np.ones(len(nodes), bool),
        demand=demand,
        shunt=shunt,
        ratings=ratings,
        current=np.zeros(len(edges)),
        least_taken=least,
        least_inflow=least,
        backfeed=0j,
        flow_size=np.abs(demand) + admittance,
        feeder_mva=0.0,
    )
    return ranges, np.abs(demand) / np.sqrt(low) + admittance * np.sqrt(high)


def _bands(grid: Grid) -> tuple[Array, Array]:
    """A spare node may stay dead. The relaxation gives it its neighbour's voltage, so it has no limits."""
    nodes, slack, sources = grid.nodes, VOLTAGE_TOLERANCE_PU + MARGIN, grid.rules[0]["sources"]
    limited = nodes["is_bus"] & ~nodes["spare"]
    low = np.maximum(np.where(limited, nodes["vmin"] - slack, 0.0), COLLAPSED_PU)
    high = np.minimum(np.where(limited, nodes["vmax"] + slack, np.inf), RUNAWAY_PU)
    held = np.abs(nodes["source_voltage"][:sources])
    low[:sources], high[:sources] = np.maximum(low[:sources], held), np.minimum(high[:sources], held)
    return low**2, high**2


def least_product(factor: Array | complex, low: Array | float, high: Array | float) -> Array:
    """The least real and imaginary parts of a factor times a number in a range."""
    one, other = np.multiply(factor, low), np.multiply(factor, high)
    return np.minimum(one.real, other.real) + 1j * np.minimum(one.imag, other.imag)


def least_taken_by_edge(grid: Grid, ranges: Ranges, arc: Arc) -> complex:
    """Zero, but for charging and for the negative impedances of star equivalents and series capacitors."""
    edge = grid.edges[arc.edge]
    impedance, least = complex(edge["impedance"]), 0j
    if impedance.real < 0 or impedance.imag < 0:
        least += complex(least_product(impedance, 0.0, ranges.current[arc.edge] ** 2))
    for end in ("from", "to"):
        if shunt := complex(edge[f"{end}_shunt"]):
            least += complex(least_product(shunt.conjugate(), 0.0, ranges.high[edge[f"{end}_node"]]))
    return least


def _add_spurs(grid: Grid, part: Part, ranges: Ranges, drawn: Array) -> None:
    """From the tips inward, add what each spur draws to the node that feeds it."""
    turns = np.abs(grid.edges["tap"]).tolist()
    for arc in (arc for arcs in part.spurs.values() for arc in arcs):
        ratio = turns[arc.edge]
        ranges.current[arc.edge] = current = drawn[arc.far] * (1.0 if arc.forward else ratio)
        drawn[arc.near] += current / (ratio if arc.forward else 1.0)
        ranges.least_taken[arc.near] += ranges.least_taken[arc.far] + least_taken_by_edge(grid, ranges, arc)
        ranges.flow_size[arc.near] += ranges.flow_size[arc.far]


def _bound_currents(grid: Grid, part: Part, ranges: Ranges, drawn: float) -> None:
    """A chain carries at most all that is drawn. In a mesh, where current circles, each edge bounds it."""
    edges, peak = grid.edges, np.sqrt(ranges.high)
    turns = np.abs(edges["tap"])
    with np.errstate(divide="ignore"):
        own = (peak[edges["from_node"]] / turns + peak[edges["to_node"]]) / np.abs(edges["impedance"])
    own = np.minimum(own, ranges.ratings[:, 1] + np.abs(edges["to_shunt"]) * peak[edges["to_node"]])
    chained = np.array([arc.edge for chain in part.chains for arc in chain.arcs], int)
    meshed = np.array([arc.edge for arc in part.mesh], int)
    # A transformer's two currents differ, so in a mesh it acts as a load of that difference.
    tapped = [arc.edge for arc in part.mesh if edges["tapped"][arc.edge] and part.hubs[arc.near] != SOURCES]
    drawn += (own[tapped] * (1 + 1 / turns[tapped])).sum()
    drawn *= np.maximum(turns[chained], 1 / turns[chained]).prod()
    ranges.current[chained] = np.minimum(own[chained], drawn)
    # What is left has no impedance. It carries what the others bring, and nothing needs to circle in it.
    bounded = meshed[np.isfinite(own[meshed])]
    brought = drawn + (own[bounded] * (1 + 1 / turns[bounded])).sum()
    ranges.current[meshed] = np.where(np.isfinite(own[meshed]), own[meshed], brought)
