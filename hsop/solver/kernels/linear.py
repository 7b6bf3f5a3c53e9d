"""The network's response to given currents: a sweep over the tree, and compensation for its chords."""

from hsop.model.arrays import NONE, Array
from hsop.solver.kernels.arithmetic import inverse, span, squared, unsigned
from hsop.solver.kernels.compiler import inlined, kernel, part
from hsop.solver.kernels.layout import Flow

# A loop with less impedance than the first is one of switches alone. It gets the second, which keeps it
# solvable without rounding noise, and sends next to no current round it.
NO_IMPEDANCE, STAND_IN_IMPEDANCE = 1e-12, 1e-6
ROUNDING_NOISE = 1e-15


@inlined
def meeting_point(links: Array, sources: int, first: int, second: int) -> int:
    """The last position that two supply paths share, if they come from one source."""
    while first != second:
        if max(first, second) < sources:
            return NONE
        if first > second:
            first = links[first].parent
        else:
            second = links[second].parent
    return first


@inlined
def _shared_impedance(flow: Flow, sources: int, first: int, second: int) -> complex:
    meeting = meeting_point(flow.links, sources, first, second)
    return 0j if meeting == NONE else flow.drawn[meeting]


@kernel
def _fill_loop_impedances(flow: Flow, sources: int) -> None:
    count, chords, matrix = flow.size[0].positions, flow.size[0].chords, flow.loop_matrices[0]
    for position in range(count):
        link = flow.links[position]
        flow.drawn[position] = flow.drawn[link.parent] + link.impedance if position >= sources else 0j
    for row in range(chords):
        one, one_ratio = flow.links[count + row], flow.chords[row].ratio
        for column in range(row + 1):
            other, other_ratio = flow.links[count + column], flow.chords[column].ratio
            tops = _shared_impedance(flow, sources, one.parent, other.parent)
            across = _shared_impedance(flow, sources, one.parent, other.child)
            back = _shared_impedance(flow, sources, one.child, other.parent)
            bottoms = _shared_impedance(flow, sources, one.child, other.child)
            matrix[row, column] = (
                other_ratio.conjugate() * (one_ratio * tops - back) - one_ratio * across + bottoms
            )
            matrix[column, row] = (
                one_ratio.conjugate() * (other_ratio * tops - across) - other_ratio * back + bottoms
            )
        matrix[row, row] += one.impedance


@kernel
def _invert(matrix: Array, order: int) -> None:
    """Gauss-Jordan in place. Loops that share no conductor are skipped."""
    for pivot in range(order):
        impedance = matrix[pivot, pivot]
        reciprocal = inverse(impedance if squared(impedance) > NO_IMPEDANCE**2 else STAND_IN_IMPEDANCE + 0j)
        matrix[pivot, pivot] = 1.0
        for column in range(order):
            matrix[pivot, column] *= reciprocal
        for row in range(order):
            factor = matrix[row, pivot]
            if row == pivot:
                continue
            matrix[row, pivot] = 0.0
            if squared(factor * reciprocal) > ROUNDING_NOISE**2:
                for column in range(order):
                    matrix[row, column] -= factor * matrix[pivot, column]


@part
def prepare_loops(flow: Flow, sources: int) -> None:
    """Invert the loop impedances, unless they are those of the last tree, as in a fixed mesh."""
    size, matrices = flow.size[0], flow.loop_matrices
    _fill_loop_impedances(flow, sources)
    unchanged = size.inverted_chords == size.chords
    for row in range(size.chords):
        for column in range(size.chords):
            unchanged &= matrices[0, row, column] == matrices[1, row, column]
    if unchanged:
        return
    for row in range(size.chords):
        for column in range(size.chords):
            matrices[1, row, column] = matrices[2, row, column] = matrices[0, row, column]
    _invert(matrices[2], size.chords)
    size.inverted_chords = size.chords


@inlined
def _sweep(links: Array, sources: int, count: int, voltage: Array, current: Array, adjoint: bool) -> None:
    for step in range(count - sources):
        position = unsigned(count - 1 - step)
        current[links[position].parent] += current[position]
    sign = -1.0 if adjoint else 1.0
    for position in span(sources, count):
        link = links[position]
        impedance = complex(link.impedance.real, sign * link.impedance.imag)
        voltage[position] = voltage[link.parent] - impedance * current[position]


@kernel
def respond(flow: Flow, sources: int, voltage: Array, current: Array, adjoint: bool) -> None:
    """Voltages and currents when each position draws `flow.drawn`, below the sources' entries of `voltage`.

    The `adjoint` network has every impedance conjugated.
    """
    links, count, chords = flow.links, flow.size[0].positions, flow.size[0].chords
    for position in range(count):
        current[position] = flow.drawn[position]
    _sweep(links, sources, count, voltage, current, adjoint)
    if chords == 0:
        return
    for position in range(count):
        current[position] = flow.drawn[position]
    for index in range(chords):
        link, chord = links[count + index], flow.chords[index]
        chord.mismatch = chord.ratio * voltage[link.parent] - voltage[link.child]
    admittance = flow.loop_matrices[2]
    for index in range(chords):
        through = 0j
        for other in range(chords):
            entry = admittance[other, index].conjugate() if adjoint else admittance[index, other]
            through += entry * flow.chords[other].mismatch
        link = links[count + index]
        current[count + index] = through
        current[link.parent] += flow.chords[index].ratio.conjugate() * through
        current[link.child] -= through
    _sweep(links, sources, count, voltage, current, adjoint)
