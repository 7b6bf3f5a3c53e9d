"""What a search for one plan gives."""

from dataclasses import dataclass

from hsop.model.candidates import Candidate
from hsop.model.problem import Problem
from schemas.comparison import Progress


@dataclass(frozen=True)
class Best:
    """The result of a search, and the problem that it is the best for."""

    problem: Problem
    candidate: Candidate
    feasible: bool
    history: tuple[Progress, ...]
    evaluations: int
