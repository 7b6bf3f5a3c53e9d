"""The switching sheet."""

from collections.abc import Sequence

from flows.summary.blocks import Block, Line, Table, Tone
from flows.summary.words import NOTHING, Names, count, figure, shortened
from schemas import Plan
from schemas.schedule import Schedule
from schemas.switching import Step

_MOST_STEPS = 60
_ACTIONS = {"start_sop": "start SOP", "set_sop": "set SOP", "stop_sop": "stop SOP"}


def switching_sheet(steps: Sequence[Step], names: Names, export_command: str) -> list[Block]:
    """The steps in order, each with the grid just after it."""
    if not steps:
        return []
    headers = [">Step", "Action", "Switch", ">Vmin pu", ">Load %", ">Switch A", "Note"]
    rows = [[str(number), *_cells(step, names)] for number, step in enumerate(steps, start=1)]
    used = [column for column in range(len(headers)) if any(row[column] not in ("", NOTHING) for row in rows)]
    table = Table(
        [headers[column] for column in used],
        [[row[column] for column in used] for row in rows],
        [_tone(step) for step in steps],
    )
    see = f"For the whole sheet: {export_command} --format steps"
    return [Line("Switching sheet", "heading"), *shortened(table, _MOST_STEPS, "step", see)]


def step_warnings(answer: Plan | Schedule) -> list[Block]:
    """What nobody should miss about the steps, even where the sheet is cut short."""
    steps = (
        answer.steps
        if isinstance(answer, Plan)
        else [step for event in answer.events for step in event.steps]
    )
    lines: list[Block] = []
    if unsafe := sum(not step.safe for step in steps):
        text = f"No safe order was found: {count(unsafe, 'step')} would break the short-time limits."
        lines.append(Line(text, "bad"))
    if any(step.interrupted_buses for step in steps):
        most_kw = max(step.interrupted_kw for step in steps)
        lines.append(
            Line(f"The steps interrupt supply, to at most {figure(most_kw)} kW at a time.", "warning")
        )
    return lines


def _cells(step: Step, names: Names) -> list[str]:
    return [
        _ACTIONS.get(step.action, step.action),
        names.part(step.switch),
        figure(step.vmin_pu, 4),
        figure(step.max_loading_percent, 0),
        figure(step.switch_current_a, 0),
        "; ".join(note for note in _notes(step) if note),
    ]


def _notes(step: Step) -> list[str | None]:
    powers = (step.p_from_mw, step.q_from_mvar, step.p_to_mw, step.q_to_mvar)
    set_points = "from {} MW {} Mvar, to {} MW {} Mvar".format(*(figure(power, 3) for power in powers))
    return [
        None if step.safe else "UNSAFE",
        set_points if any(powers) else None,
        "loop closed" if step.loop_closed else None,
        f"{figure(step.interrupted_kw)} kW without supply" if step.interrupted_buses else None,
        step.note,
    ]


def _tone(step: Step) -> Tone:
    if not step.safe:
        return "bad"
    return "warning" if step.interrupted_buses else "plain"
