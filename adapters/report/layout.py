"""Where to draw each bus: on its coordinates, or so that distance on the page follows distance in the grid.

The layout is sparse stress majorisation (Ortmann, Klimenta and Brandes 2016) from a pivot MDS start.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components, dijkstra, laplacian
from scipy.sparse.linalg import spsolve
from scipy.spatial import KDTree

from schemas.feeder import Bus

Points = NDArray[np.complex128]

_PAIRS = 120_000
"""How many distances the layout heeds, so that its time hardly grows with the grid."""
_FEWEST_PIVOTS = 16
_ITERATIONS = 150
_CROWDED_SIZE = 150
_TANGLED_SIZE = 2000
_SPREADING_ROUNDS = 30
_ISLAND_DISTANCE = 3.0
TIE_LENGTH = 2.0
"""Open links are at least this long, so that they need not pull two feeders close together."""
_LEAST_SHARE_LOCATED = 0.1


class _Terms(NamedTuple):
    """Each bus in `moved` would lie at `distance` from the one in `anchor`."""

    moved: NDArray[np.int64]
    anchor: NDArray[np.int64]
    distance: NDArray[np.float64]
    weight: NDArray[np.float64]


def place_buses(
    buses: Sequence[Bus], ends: NDArray[np.int64], lengths: NDArray[np.float64]
) -> tuple[NDArray[np.float64], int]:
    """x and y of each bus, from 0 to at most 1, and how many buses stand on their own coordinates."""
    points = _coordinates(buses)
    known = ~np.isnan(points)
    if len(np.unique(points[known])) < max(2, _LEAST_SHARE_LOCATED * len(buses)):
        known[:] = False
    if not known.all():
        graph = _connected_graph(len(buses), ends, lengths)
        points = _fill_in(points, known, graph) if known.any() else _without_map(graph)
    xy = np.column_stack([points.real, points.imag])
    xy -= xy.min(axis=0)
    return xy / (xy.max() or 1.0), int(known.sum())


def _coordinates(buses: Sequence[Bus]) -> Points:
    points = np.array([np.nan if bus.x is None or bus.y is None else complex(bus.x, bus.y) for bus in buses])
    points = points.astype(np.complex128)
    others = points[~np.isnan(points) & (points != 0)]
    if len(others) < 2:
        return points
    extent = np.ptp(others.real) + np.ptp(others.imag)
    if np.abs(others).min() > 3 * extent:
        # Far from the origin, zeros stand for missing coordinates, and small numbers are degrees.
        points[points == 0] = np.nan
        if np.abs(others.real).max() <= 180 and np.abs(others.imag).max() <= 80:
            points.real *= np.cos(np.radians(others.imag.mean()))
    return points


def _connected_graph(size: int, ends: NDArray[np.int64], lengths: NDArray[np.float64]) -> sparse.csr_array:
    """Parallel links count once, and every island is tied to the first bus by a line that is not drawn."""
    pairs, first = np.unique(np.sort(ends, axis=1), axis=0, return_index=True)
    graph = sparse.coo_array((lengths[first] * (pairs[:, 0] != pairs[:, 1]), pairs.T), shape=(size, size))
    islands = np.unique(connected_components(graph, directed=False)[1], return_index=True)[1][1:]
    ties = (np.full(len(islands), _ISLAND_DISTANCE), (np.zeros_like(islands), islands))
    graph = graph + sparse.coo_array(ties, shape=graph.shape)
    return (graph + graph.T).tocsr()


def _fill_in(points: Points, known: NDArray[np.bool_], graph: sparse.csr_array) -> Points:
    """Shrinks a computed layout to the map's scale, and bends it smoothly onto the known buses."""
    spacing = (np.ptp(points[known].real) + np.ptp(points[known].imag)) / np.sqrt(len(points))
    filled = _lay_out(graph) * spacing / 6
    rows = laplacian((graph > 0).astype(float)).tocsr()[~known]
    pull = rows[:, known] @ (points - filled)[known]
    filled[~known] -= spsolve(rows[:, ~known].tocsc().astype(complex), pull)
    return np.where(known, points, filled)


def _without_map(graph: sparse.csr_array) -> Points:
    if graph.shape[0] > _TANGLED_SIZE:
        return _in_rows(graph)
    points = _lay_out(graph)
    return _spread(points, graph) if len(points) > _CROWDED_SIZE else points


def _in_rows(graph: sparse.csr_array) -> Points:
    """A schematic for buses in the order of supply: sources to the left, and a row for each lateral."""
    links = graph.tocoo()
    upstream = (links.data < TIE_LENGTH) & (links.col < links.row)
    parents = np.full(graph.shape[0], -1)
    np.maximum.at(parents, links.row[upstream], links.col[upstream])
    depths: list[int] = []
    for parent in parents.tolist():
        depths.append(depths[parent] + 1 if parent >= 0 else 0)
    rows = np.cumsum(parents != np.arange(len(parents)) - 1)
    return np.array(depths) / max(*depths, 1) - 1j * rows / max(rows[-1], 1)


def _lay_out(graph: sparse.csr_array) -> Points:
    size = graph.shape[0]
    if size < 3:
        return np.arange(size, dtype=np.complex128)
    pivots, distances = _far_apart(graph, min(size, max(_FEWEST_PIVOTS, _PAIRS // size)))
    terms = _terms(graph, pivots, distances)
    points = _project(distances)
    total_weight = np.bincount(terms.moved, terms.weight, size)
    for _ in range(_ITERATIONS):
        anchors = points[terms.anchor]
        away = points[terms.moved] - anchors
        wishes = terms.weight * (anchors + away * (terms.distance / (np.abs(away) + 1e-9)))
        sums = np.bincount(terms.moved, wishes.real, size) + 1j * np.bincount(terms.moved, wishes.imag, size)
        points = 0.1 * points + 0.9 * sums / total_weight
    return _widest_across(points)


def _far_apart(graph: sparse.csr_array, count: int) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
    """Pivots spread over the grid, and the distance from each to every bus."""
    pivots, distances = [], []
    nearest = np.full(graph.shape[0], np.inf)
    for _ in range(count):
        pivots.append(nearest.argmax())
        distances.append(dijkstra(graph, indices=pivots[-1]))
        nearest = np.minimum(nearest, distances[-1])
    return np.array(pivots), np.array(distances)


def _terms(graph: sparse.csr_array, pivots: NDArray[np.int64], distances: NDArray[np.float64]) -> _Terms:
    """Every bus keeps its distance to its neighbours, and to each pivot on behalf of its region."""
    region = distances.argmin(axis=0)
    stands_for = np.array(
        [
            np.searchsorted(np.sort(row[region == number]), row / 2, side="right")
            for number, row in enumerate(distances)
        ]
    )
    pivot, bus = np.nonzero(distances)
    links = graph.tocoo()
    distance = np.concatenate([distances[pivot, bus], links.data])
    weight = np.concatenate([stands_for[pivot, bus], np.ones(links.nnz)]) / distance**2
    return _Terms(
        np.concatenate([bus, links.row]), np.concatenate([pivots[pivot], links.col]), distance, weight
    )


def _project(distances: NDArray[np.float64]) -> Points:
    squares = distances**2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    strengths, directions = np.linalg.eigh(centred @ centred.T)
    x, y = directions[:, :-3:-1].T @ centred / (np.abs(strengths[:-3:-1, None]) ** 0.25 + 1e-9)
    points = x + 1j * y
    # Buses that lie alike to all pivots would never part without a nudge.
    nudge = np.exp(2.4j * np.arange(len(points)))
    return points * distances.max() / (2 * np.abs(points).max()) + 0.3 * nudge


def _spread(points: Points, graph: sparse.csr_array) -> Points:
    """Many feeders crowd around their substation. This evens the density out, and parts close buses."""
    points = points - complex(np.median(points.real), np.median(points.imag))
    rank = np.abs(points).argsort().argsort()
    points = np.exp(1j * np.angle(points)) * np.sqrt((rank + 0.5) / np.pi)  # a unit of area for each bus
    linked = (graph > 0).astype(float)
    for _ in range(_SPREADING_ROUNDS):
        xy = np.column_stack([points.real, points.imag])
        away = points[:, None] - points[KDTree(xy).query(xy, k=7)[1][:, 1:]]
        push = (away * np.maximum(1 / (np.abs(away) + 1e-9) - 1, 0)).sum(axis=1)
        pull = linked @ points / linked.sum(axis=1) - points
        points = points + 0.3 * push + 0.3 * pull
    return points


def _widest_across(points: Points) -> Points:
    """Turned to fit a wide page, with the source to the left."""
    points = points - points.mean()
    points = points * np.exp(-0.5j * np.angle((points**2).sum()))
    return -points if points[0].real > 0 else points
