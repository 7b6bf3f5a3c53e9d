import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import pdist

from adapters.report.layout import place_buses
from schemas.feeder import Bus


def place(coordinates, ends):
    buses = [Bus(id=number, vn_kv=10, x=x, y=y) for number, (x, y) in enumerate(coordinates)]
    return place_buses(buses, np.array(ends, dtype=int).reshape(-1, 2), np.ones(len(ends)))


def chain(size):
    return [(bus, bus + 1) for bus in range(size - 1)]


def test_coordinates_keep_their_shape():
    points, located = place([(500_000, 6e6), (500_400, 6e6), (500_400, 6e6 + 100)], chain(3))
    assert located == 3
    assert points.tolist() == [[0, 0], [1, 0], [1, 0.25]]


def test_a_degree_of_longitude_is_half_as_long_at_sixty_north():
    points, _ = place([(15.0, 59.95), (15.2, 60.05)], chain(2))
    assert points[1] == pytest.approx([1, 1])


@pytest.mark.parametrize("missing", [(None, None), (0, 0)])
def test_a_bus_with_no_coordinates_lies_between_its_neighbours(missing):
    points, located = place([(9000, 9000), missing, (9100, 9000), missing], chain(4))
    assert located == 2
    assert points[1] == pytest.approx((points[0] + points[2]) / 2, abs=0.02)
    assert 0.01 < np.linalg.norm(points[3] - points[2]) < 0.2


def test_coordinates_that_are_all_the_same_are_ignored():
    points, located = place([(1, 1)] * 4, chain(4))
    assert located == 0
    assert pdist(points).min() > 0.2


def test_a_lattice_is_laid_out_as_one():
    cells = [(row, column) for row in range(5) for column in range(8)]
    ends = [(a, b) for a in range(40) for b in range(a) if np.abs(np.subtract(cells[a], cells[b])).sum() == 1]
    points, _ = place([(None, None)] * 40, ends)
    assert np.corrcoef(pdist(points), pdist(cells))[0, 1] > 0.99


@pytest.mark.parametrize("feeders", [12, 120])
def test_many_feeders_do_not_pile_up(feeders):
    size = 20 * feeders + 1
    points, _ = place([(None, None)] * size, [(bus if bus % 20 else 0, bus + 1) for bus in range(size - 1)])
    assert pdist(points).min() > 0.005


@given(size=st.integers(1, 30), data=st.data())
def test_any_graph_gets_a_place_of_its_own_for_each_bus(size, data):
    bus = st.integers(0, size - 1)
    points, _ = place([(None, None)] * size, data.draw(st.lists(st.tuples(bus, bus), max_size=40)))
    assert ((points >= 0) & (points <= 1)).all()
    assert size == 1 or pdist(points).min() > 0.005
