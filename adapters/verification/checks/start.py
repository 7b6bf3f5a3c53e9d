"""The state that a sheet starts from, where a result does not publish all of it."""

from collections.abc import Sequence

from adapters.verification.audit import Audit
from adapters.verification.checks.sheet import Sheet
from adapters.verification.physics.grid import State
from schemas.switching import Step

_UNKNOWN_SET_POINTS = (
    "The figures of some switching steps could not be confirmed, since the set-points that installed SOPs "
    "have before the first step are not published."
)


def sheet_from(audit: Audit, subject: str, start: State, steps: Sequence[Step], goal: State) -> Sheet:
    """A sheet whose start has its taps and banks settled anew."""
    return Sheet(subject, start, steps, goal, settles_first=bool(audit.grid.regulators))


def sheet_from_given(audit: Audit, subject: str, steps: Sequence[Step], goal: State) -> Sheet:
    """A sheet from the grid as it stands in the goal's period, with installed SOPs set as in the goal."""
    installed = tuple(sop for sop in goal.sops if sop.installed)
    start = State(audit.rules.given, installed, period=goal.period)
    changes_them = {sop.site for sop in installed} & {step.switch for step in steps}
    return Sheet(
        subject, start, steps, goal, _UNKNOWN_SET_POINTS if changes_them else None, settles_first=True
    )
