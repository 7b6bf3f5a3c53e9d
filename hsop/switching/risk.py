"""What a switching sheet asks of the operator beyond safe, unnoticed steps, and which ties are to blame."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hsop.switching.moves import LEAST_INTERRUPTION_KW
from schemas.switching import Step, SwitchingSettings


class Risk(NamedTuple):
    """Less is better, and safety comes first."""

    unsafe_steps: int = 0
    interrupted_kw: float = 0.0
    """Added up over the interruptions. Zero where the study allows them."""


NO_RISK = Risk()


def risk_of(steps: Sequence[Step], settings: SwitchingSettings) -> Risk:
    """The risk of one sheet."""
    interrupted_kw = 0.0 if settings.may_interrupt else sum(_newly_interrupted_kw(steps))
    return Risk(sum(not step.safe for step in steps), round(interrupted_kw, 6))


def ties_to_blame(steps: Sequence[Step], settings: SwitchingSettings) -> list[str]:
    """For each step at risk, the switch that closes in the same exchange."""
    closings, blamed = [at for at, step in enumerate(steps) if step.action == "close"], []
    for at, interrupted_kw in enumerate(_newly_interrupted_kw(steps)):
        if not steps[at].safe or (interrupted_kw and not settings.may_interrupt):
            before = [each for each in closings if each <= at and not interrupted_kw]
            blamed += before[-1:] or [each for each in closings if each > at][:1]
    return [steps[at].switch for at in dict.fromkeys(blamed)]


def switches_before_any_risk(steps: Sequence[Step], settings: SwitchingSettings) -> list[str]:
    """The switches of the longest first part of a sheet that has no risk, and ends radial and supplied."""
    end = 0
    for at, step in enumerate(steps):
        if not step.safe or (step.interrupted_buses and not settings.may_interrupt):
            break
        if not (step.loop_closed or step.interrupted_buses):
            end = at + 1
    return [step.switch for step in steps[:end] if step.action in ("open", "close")]


def _newly_interrupted_kw(steps: Sequence[Step]) -> Iterator[float]:
    before_kw, before = 0.0, set[str]()
    for step in steps:
        anyone = not before.issuperset(step.interrupted_buses)
        yield max(step.interrupted_kw - before_kw, LEAST_INTERRUPTION_KW) if anyone else 0.0
        before_kw, before = step.interrupted_kw, set(step.interrupted_buses)
