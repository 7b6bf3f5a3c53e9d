"""The room for load that goes with a plan."""

from collections.abc import Iterator

from adapters.verification.audit import Audit
from adapters.verification.checks.growth import check_headroom, is_state_of
from schemas.findings import VerificationError
from schemas.run import Outcome

SUBJECT = "the room for load"


def verify(audit: Audit, outcome: Outcome) -> Outcome:
    """It is withheld if pandapower disagrees. That is at another load, so the plan itself still stands."""
    try:
        audit.require(SUBJECT, _check_states(audit, outcome))
        for room in outcome.load_room:
            check_headroom(audit, room, SUBJECT)
    except VerificationError as error:
        audit.admit(f"No room for growth is given. {error}")
        return outcome.model_copy(update={"load_room": ()})
    return outcome


def _check_states(audit: Audit, outcome: Outcome) -> Iterator[str]:
    rooms, plan = outcome.load_room, outcome.recommended
    if not rooms:
        return
    builds = plan and any(not sop.installed for sop in plan.sops)
    ways = ["given", "sops"] if builds else ["given", "switching"] if plan and plan.switch_ops else ["given"]
    if not (plan and [each.way for each in rooms] == ways and is_state_of(plan, rooms[-1])):
        yield "it is not that of the grid as it stands and of the plan"
    if any(
        getattr(each, name) is not None
        for each in rooms
        for name in ("plan", "years", "years_bought", "reaches_target", "risk")
    ):
        yield "it has figures that only a capacity study gives"
