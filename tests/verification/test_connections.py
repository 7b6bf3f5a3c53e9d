"""Supply and loops are followed step by step. Here they are worked out anew by networkx after each."""

import random

import networkx as nx
import pytest

from adapters.verification.physics.connections import Connections
from adapters.verification.physics.wiring import Wiring
from tests.verification.random_feeders import random_feeder


def graph_of(wiring, conducts):
    """All sources are the one node -1."""
    node = {each: -1 if each in wiring.source_nodes else each for each in range(len(wiring.buses))}
    graph = nx.MultiGraph()
    graph.add_nodes_from(node.values())
    ends = [(node[one], node[other]) for one, other in wiring.ends.tolist()]
    graph.add_edges_from((*pair, edge, {}) for edge, pair in enumerate(ends) if conducts[edge])
    return graph, ends, {each for each in node if nx.has_path(graph, node[each], -1)}


@pytest.mark.parametrize("seed", range(20))
def test_supply_and_loops_follow_any_switching(seed):
    draw, feeder = random.Random(seed), random_feeder(seed)
    wiring = Wiring(feeder)
    conducts, watched = wiring.conducting(feeder.open_ids), draw.sample(range(len(wiring.edges)), 8)
    connections, had_supply = Connections(wiring, conducts, watched), graph_of(wiring, conducts)[2]
    for edge in draw.choices(watched, k=25):
        connections.toggle(edge)
        conducts[edge] ^= True
        graph, ends, fed = graph_of(wiring, conducts)
        had_supply |= fed
        assert set(connections.supplied.nonzero()[0]) == fed
        assert set(connections.nodes_of(connections.lost)) == had_supply - fed
        assert connections.loops == len(graph.edges) - len(graph) + nx.number_connected_components(graph)
        if conducts[edge]:
            graph.remove_edge(*ends[edge], edge)
        assert connections.is_on_loop(edge) == (conducts[edge] and nx.has_path(graph, *ends[edge]))
