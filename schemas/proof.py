"""What `plan --prove` shows: how far a plan can be from the least loss."""

from typing import Literal

from schemas.base import Model

ProofEnd = Literal["gap_reached", "exhausted", "time_limit", "interrupted", "not_possible"]


def gap_percent(loss_kw: float, bound_kw: float) -> float:
    """The most that any plan can save, as a share of this plan's loss."""
    return 100.0 * max(loss_kw - bound_kw, 0.0) / loss_kw if loss_kw > 0 else 0.0


class Proof(Model):
    """A statement about every plan that the study allows, whether or not it can be reached safely."""

    bound_kw: float | None = None
    """No plan that meets the limits loses less. Empty if none meets those within reach, or with no bound."""
    gap_percent: float | None = None
    """How far the bound lies under the plan's loss, in percent of that. Empty if it is only the nearest."""
    proven_infeasible: bool = False
    """Whether it is shown that no plan meets the limits."""
    ended: ProofEnd
    """Why it stopped: gap_reached, exhausted (no case left), time_limit, interrupted or not_possible."""
    improvement_kw: float | None = None
    """The loss that the plan saves over the search's, if the proof came upon a better one."""
    passed_over_kw: float | None = None
    """The lower loss of a plan within the limits that was not taken, being less safe to reach or dearer."""
    relaxations: int = 0
    """Convex problems solved."""
    seconds: float = 0.0
    """Time spent on the proof."""
