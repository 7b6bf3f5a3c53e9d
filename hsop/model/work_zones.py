"""Parts that are earthed or tagged out, which no plan may touch."""

import numpy as np

from hsop.model import topology
from hsop.model.arrays import Array
from hsop.model.graphs import groups
from hsop.model.network import Network
from hsop.model.topology import named_edges
from schemas.feeder import Branch, Switch, Transformer


def held_for_work(network: Network) -> Array:
    """The edges that are marked, that lie at a marked bus, or that lead into a marked dead part."""
    feeder, ends, closed = network.feeder, network.ends, network.edges["given_closed"]
    conductors: tuple[Branch | Transformer, ...] = (*feeder.branches, *feeder.transformers)
    marked = named_edges(network, [part.id for part in conductors if part.earthed or part.tagged_out])
    marked_nodes = np.array([bus.earthed or bus.tagged_out for bus in network.buses])
    # The point behind a line's end switch belongs to the line, and not to the bus.
    marked_nodes[len(network.bus_nodes) :] = False
    held = marked | named_edges(network, [switch.id for switch in feeder.switches if switch.tagged_out])
    if not (marked.any() or marked_nodes.any()):
        return held
    is_conductor = np.array([not isinstance(part, Switch) for part in network.parts])
    part = groups(len(network.buses), ends[closed])
    in_work = np.isin(
        part, np.concatenate((part[marked_nodes], part[ends[marked & closed & is_conductor, 0]]))
    )
    return held | (marked_nodes | (in_work & ~topology.supplied(network, closed)))[ends].any(axis=1)
