"""How a plan changes the room for load."""

from adapters.summary.blocks import Line, Verdict
from adapters.summary.capacity_tables import ENDINGS, floored, limit_of
from adapters.summary.subject import Document, Subject
from schemas import Plan
from schemas.capacity import Headroom


def load_room_verdict(subject: Subject[Plan]) -> Verdict:
    """Only the recommended plan has it."""
    rooms = subject.run.outcome.load_room if subject.answer.recommended else ()
    if not rooms:
        command = f"hsop capacity with --from-plan {subject.run.run_id}:{subject.number}"
        return Verdict(unchecked=[Line(f"Room for growth was not worked out. {command} gives it.", "quiet")])
    before, after = rooms[0], rooms[-1]
    if after.factor is None:
        return Verdict(gain=[Line(f"As all load grows, {ENDINGS[after.ending]}.")])
    fits = f"All load fits up to a factor of {floored(after.factor)}"
    binds = f"Beyond that comes {limit_of(after, subject.names)}."
    return Verdict(gain=[Line(f"{fits}{_against(before, after)}. {binds}")])


def load_room_document(subject: Subject[Plan]) -> Document:
    """The two factors, named as a capacity study names them."""
    rooms = subject.run.outcome.load_room if subject.answer.recommended else ()
    return {"load_room": {"given_factor": rooms[0].factor, "factor": rooms[-1].factor} if rooms else None}


def _against(before: Headroom, after: Headroom) -> str:
    if before.factor is None:
        return f", while as the grid stands {ENDINGS[before.ending]}"
    return "" if before is after else f", against {floored(before.factor)} as the grid stands"
