"""From one key for each switch to a radial network."""

from hsop.model.arrays import Array
from hsop.solver.kernels.compiler import entry, inlined


@inlined
def find_root(parents: Array, member: int) -> int:
    while parents[member] != member:
        parents[member] = parents[parents[member]]
        member = parents[member]
    return member


@entry
def close_spanning_trees(switches: Array, ends: Array, orders: Array, closed: Array, parents: Array) -> None:
    """Kruskal's algorithm: in each row's order, close every switch that joins two groups of nodes."""
    for row in range(len(orders)):
        for group in range(len(parents)):
            parents[group] = group
        for switch in orders[row]:
            first, second = find_root(parents, ends[switch, 0]), find_root(parents, ends[switch, 1])
            closed[row, switches[switch]] = first != second
            parents[max(first, second)] = min(first, second)
