"""The order of operations that leads from one state of the grid to another."""

from hsop.model.candidates import Candidate
from hsop.model.problem import Problem
from hsop.switching.moves import Moves
from hsop.switching.ordering import find_order
from hsop.switching.parts import states_by_part
from hsop.switching.sheet import write_steps
from schemas.switching import Step

__all__ = ["order_steps"]


def order_steps(
    problem: Problem, start: Candidate, goal: Candidate, solves: list[int] | None = None
) -> tuple[Step, ...]:
    """The safest order found. The problem has one period, and both populations have one member.

    The number of power flows that this took is appended to `solves`.
    """
    orders = [(states, find_order(Moves(states))) for states in states_by_part(problem, start, goal)]
    if solves is not None:
        solves.append(max(states.solves for states, _ in orders))
    return write_steps(orders)
