"""A primal-dual interior-point method for the convex model of the loss in the set-points.

The model is a quadratic, plus each converter's loss, under rows. A row holds a complex linear function of
the set-points in the unit disc, or its real part below zero. Rows may be overrun at a high price, so
that the model has a solution even when the limits cannot be met.
"""

import math

from hsop.model.arrays import Array
from hsop.solver.kernels.arithmetic import dot, scaled, squared
from hsop.solver.kernels.compiler import inlined, kernel
from hsop.solver.kernels.layout import Convex, Record

START, POINT, GRADIENT, STEP, ROW_GRADIENT = range(5)
CURVATURE, SYSTEM = range(2)
MAX_STEPS = 60
TO_BOUNDARY = 0.995
# Prices of an overrun, relative to the loss. A rating must give way last.
OVERRUN_PRICE = 1e4
RATING_OVERRUN_PRICE = 1e7


@kernel
def _solve_in_place(matrix: Array, vector: Array, order: int) -> None:
    """Symmetric elimination on the upper triangle, which skips the zeros of SOPs on unrelated feeders."""
    for pivot in range(order):
        pivot_row = matrix[pivot]
        pivot_row[pivot] = 1.0 / max(pivot_row[pivot], 1e-14)
        for row in range(pivot + 1, order):
            if pivot_row[row] != 0.0:
                factor, target = pivot_row[row] * pivot_row[pivot], matrix[row]
                vector[row] -= factor * vector[pivot]
                for column in range(row, order):
                    target[column] -= factor * pivot_row[column]
    for row in range(order - 1, -1, -1):
        rest = vector[row]
        for column in range(row + 1, order):
            rest -= matrix[row, column] * vector[column]
        vector[row] = rest * matrix[row, row]


@inlined
def _overrun_price(row: Record, loss_scale: float) -> float:
    return loss_scale * (RATING_OVERRUN_PRICE if row.link < 0 else OVERRUN_PRICE)


@inlined
def _update_row(convex: Convex, index: int) -> None:
    row, vectors = convex.rows[index], convex.vectors
    value = row.constant
    for variable in range(row.first, row.end):
        value += scaled(convex.slopes[index, variable], vectors[POINT, variable] - vectors[START, variable])
    row.value, row.excess = value, 0.5 * (squared(value) - 1.0) if row.is_disc else value.real


@inlined
def _row_slope(convex: Convex, index: int, variable: int) -> float:
    row, slope = convex.rows[index], convex.slopes[index, variable]
    return dot(row.value, slope) if row.is_disc else slope.real


@inlined
def _terminal_part(vector: Array, terminal: int) -> complex:
    link = 3 * (terminal // 2)
    return complex(vector[link], vector[link + 1 + terminal % 2])


@kernel
def _add_quadratic(convex: Convex, order: int) -> None:
    vectors, curvature, system = convex.vectors, convex.matrices[CURVATURE], convex.matrices[SYSTEM]
    for row in range(order):
        slope = vectors[GRADIENT, row]
        for column in range(order):
            slope += curvature[row, column] * (vectors[POINT, column] - vectors[START, column])
            system[row, column] = curvature[row, column]
        vectors[STEP, row] = -slope


@kernel
def _add_converters(convex: Convex, terminals: Array, share: float, smoothing: float) -> None:
    """The smoothed norm, with its direction as a dual variable (Chan, Golub and Mulet 1999)."""
    system, step = convex.matrices[SYSTEM], convex.vectors[STEP]
    for index in range(len(terminals)):
        power, direction = _terminal_part(convex.vectors[POINT], index), terminals[index].direction
        per_size = 1.0 / math.sqrt(squared(power) + smoothing**2)
        weight = share * (1.0 + terminals[index].price.real) * per_size
        active, reactive = 3 * (index // 2), 3 * (index // 2) + 1 + index % 2
        step[active] -= weight * power.real
        step[reactive] -= weight * power.imag
        system[active, active] += weight * (1.0 - direction.real * power.real * per_size)
        system[reactive, reactive] += weight * (1.0 - direction.imag * power.imag * per_size)
        system[active, reactive] -= 0.5 * weight * per_size * (direction * power).imag


@kernel
def _turn_directions(convex: Convex, terminals: Array, smoothing: float) -> None:
    for index in range(len(terminals)):
        power, step = (
            _terminal_part(convex.vectors[POINT], index),
            _terminal_part(convex.vectors[STEP], index),
        )
        per_size = 1.0 / math.sqrt(squared(power) + smoothing**2)
        direction = scaled(
            power + step - scaled(terminals[index].direction, dot(power, step) * per_size), per_size
        )
        # An overshoot is mirrored into the unit disc. On its rim the norm has no bend, and steps go round.
        terminals[index].direction = scaled(direction, 1.0 / max(1.0, squared(direction)))


@kernel
def _add_rows(convex: Convex, rows: int, barrier: float, loss_scale: float) -> None:
    system, step, gradient = convex.matrices[SYSTEM], convex.vectors[STEP], convex.vectors[ROW_GRADIENT]
    for index in range(rows):
        row, slopes = convex.rows[index], convex.slopes[index]
        per_dual, per_room = 1.0 / row.dual, 1.0 / (_overrun_price(row, loss_scale) - row.dual)
        row.stiffness = 1.0 / (row.slack * per_dual + row.overrun * per_room)
        row.dual_step = row.stiffness * (row.excess + barrier * (per_dual - per_room))
        bend = row.dual if row.is_disc else 0.0
        for variable in range(row.first, row.end):
            gradient[variable] = _row_slope(convex, index, variable)
        for variable in range(row.first, row.end):
            if slopes[variable] != 0:
                step[variable] -= (row.dual + row.dual_step) * gradient[variable]
                stiff = row.stiffness * gradient[variable]
                for other in range(variable, row.end):
                    system[variable, other] += stiff * gradient[other] + bend * dot(
                        slopes[variable], slopes[other]
                    )


@inlined
def _slack_steps(row: Record, barrier: float, room: float) -> tuple[float, float]:
    return (
        (barrier - row.slack * row.dual_step) / row.dual - row.slack,
        (barrier + row.overrun * row.dual_step) / room - row.overrun,
    )


@kernel
def _advance(convex: Convex, order: int, rows: int, barrier: float, loss_scale: float) -> tuple[float, float]:
    """Take as much of the step as keeps the interior. Gives its length and the mean complementarity."""
    primal_reach = dual_reach = TO_BOUNDARY
    for index in range(rows):
        row = convex.rows[index]
        for variable in range(row.first, row.end):
            row.dual_step += (
                row.stiffness * _row_slope(convex, index, variable) * convex.vectors[STEP, variable]
            )
        room = _overrun_price(row, loss_scale) - row.dual
        slack_step, overrun_step = _slack_steps(row, barrier, room)
        primal_reach = max(primal_reach, -slack_step / row.slack, -overrun_step / row.overrun)
        dual_reach = max(dual_reach, -row.dual_step / row.dual, row.dual_step / room)
    primal, dual, gap = TO_BOUNDARY / primal_reach, TO_BOUNDARY / dual_reach, 0.0
    for variable in range(order):
        convex.vectors[POINT, variable] += primal * convex.vectors[STEP, variable]
    for index in range(rows):
        row = convex.rows[index]
        price = _overrun_price(row, loss_scale)
        slack_step, overrun_step = _slack_steps(row, barrier, price - row.dual)
        row.slack, row.overrun = row.slack + primal * slack_step, row.overrun + primal * overrun_step
        row.dual = min(row.dual + dual * row.dual_step, price * (1.0 - 1e-14))
        gap += row.slack * row.dual + row.overrun * (price - row.dual)
        _update_row(convex, index)
    return min(primal, dual), gap / (2 * rows)


@kernel
def curvature_along(convex: Convex, vector: Array, order: int) -> float:
    """Half the quadratic form: about the loss that a step of this size gains."""
    total = 0.0
    for row in range(order):
        for column in range(order):
            total += vector[row] * convex.matrices[CURVATURE, row, column] * vector[column]
    return 0.5 * total


@kernel
def minimise(
    convex: Convex, terminals: Array, rows: int, share: float, scales: tuple[float, float, float]
) -> None:
    """Move `POINT` from `START` to the minimum. `scales` are the loss, expected gain and tolerance."""
    loss_scale, expected_gain, tolerance = scales
    order, final_barrier = 3 * (len(terminals) // 2), tolerance / rows
    barrier = max(0.1 * expected_gain / rows, final_barrier)
    for variable in range(order):
        convex.vectors[POINT, variable] = convex.vectors[START, variable]
    for index in range(rows):
        _update_row(convex, index)
        row = convex.rows[index]
        price = _overrun_price(row, loss_scale)
        row.slack = max(abs(row.excess), math.sqrt(barrier / loss_scale))
        row.dual = min(max(row.dual, barrier / row.slack), 0.5 * price)
        row.overrun = barrier / (price - row.dual)
    for _ in range(MAX_STEPS):
        smoothing = barrier / max(share, 1e-9)
        _add_quadratic(convex, order)
        if share:
            _add_converters(convex, terminals, share, smoothing)
        _add_rows(convex, rows, barrier, loss_scale)
        _solve_in_place(convex.matrices[SYSTEM], convex.vectors[STEP], order)
        if share:
            _turn_directions(convex, terminals, smoothing)
        length, gap = _advance(convex, order, rows, barrier, loss_scale)
        centred = barrier <= final_barrier and length > 0.9 and gap < 3.0 * final_barrier
        if centred and curvature_along(convex, convex.vectors[STEP], order) < 10.0 * tolerance:
            return
        barrier = max(gap * max(0.02, (1.0 - length) ** 2), final_barrier)
