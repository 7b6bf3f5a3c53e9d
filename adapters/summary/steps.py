"""The switching sheet, and what the verdict says of it."""

from collections.abc import Callable, Mapping, Sequence

from adapters.summary.blocks import Line, Table, Tone, Verdict
from adapters.summary.words import Names, count, figure, moment, table_of
from schemas import Plan
from schemas.schedule import Schedule
from schemas.switching import Step

_PROTECTION = "Protection and transients were not checked: an engineer must approve the sheet."


def steps_of(answer: Plan | Schedule) -> list[Step]:
    """Every step of a plan, or of all of a schedule's changes."""
    if isinstance(answer, Plan):
        return list(answer.steps)
    return [step for event in answer.events for step in event.steps]


def is_safe(answer: Plan | Schedule) -> bool:
    """Whether every step is safe. A run that was stored before `safe` existed says so in its steps alone."""
    return answer.safe and all(step.safe for step in steps_of(answer))


def flaws(answer: Plan | Schedule) -> list[str]:
    """The worst news in a word or two each, for a list of plans or a label."""
    found = {
        "unsafe": not is_safe(answer),
        "interrupts supply": any(map(_interrupts, steps_of(answer))),
        "breaks limits": not answer.feasible or bool(answer.violations),
    }
    return [flaw for flaw, present in found.items() if present]


def switching_sheet(steps: Sequence[Step], names: Names, saved: Mapping[int, str]) -> Table:
    """The steps in order, each with the grid just after it. `saved` is by the number of the step."""
    rows = [step_cells(step, number, names, saved.get(number, "")) for number, step in enumerate(steps, 1)]
    return table_of(rows, [step_tone(step) for step in steps])


def step_cells(step: Step, number: int, names: Names, saved: str = "") -> dict[str, str]:
    """One row of a sheet."""
    powers = (step.p_from_mw, step.q_from_mvar, step.p_to_mw, step.q_to_mvar)
    set_points = "from {} MW {} Mvar, to {} MW {} Mvar".format(*(figure(power, 3) for power in powers))
    notes = [
        None if step.safe else "UNSAFE",
        set_points if any(powers) else None,
        "loop closed" if step.loop_closed else None,
        f"{figure(step.interrupted_kw)} kW without supply" if _interrupts(step) else None,
        step.note,
    ]
    return {
        ">Step": str(number),
        "Action": _action(step),
        "Switch": names.part(step.switch),
        ">Vmin, pu": figure(step.vmin_pu, 4),
        ">Loading, %": figure(step.max_loading_percent, 0),
        ">Switched, A": figure(step.switch_current_a, 0),
        ">Fault, kA": figure(step.fault_current_ka),
        ">Saved, kW": saved,
        "Note": "; ".join(note for note in notes if note),
    }


def step_tone(step: Step) -> Tone:
    """How its row stands out."""
    if not step.safe:
        return "bad"
    return "warning" if _interrupts(step) else "plain"


def steps_verdict(answer: Plan | Schedule, names: Names) -> Verdict:
    """Unsafe steps and interruptions with their causes, wherever they are in the sheet."""
    steps, warnings = steps_of(answer), []
    if not is_safe(answer):
        unsafe = count(sum(not step.safe for step in steps), "step")
        text = f"No safe order was found: {unsafe} would break the short-time limits."
        warnings.append(Line(text + _first(answer, names, lambda step: not step.safe), "bad"))
    if any(map(_interrupts, steps)):
        most_kw = max(step.interrupted_kw for step in steps)
        text = f"The steps interrupt supply, to at most {figure(most_kw)} kW at a time."
        warnings.append(Line(text + _first(answer, names, _interrupts), "bad"))
    return Verdict(warnings=warnings, unchecked=[Line(_PROTECTION, "quiet")] if steps else [])


def _first(answer: Plan | Schedule, names: Names, wanted: Callable[[Step], bool]) -> str:
    """A sentence to append, which places the first such step and gives its cause."""
    if isinstance(answer, Plan):
        sheets = [("", answer.steps)]
    else:
        sheets = [(f" at {moment(answer.periods[each.period].time)}", each.steps) for each in answer.events]
    for when, steps in sheets:
        for number, step in enumerate(steps, 1):
            if wanted(step):
                cause = f": {step.note.rstrip('.')}" if step.note else ""
                return f" The first is step {number}{when}, {_action(step)} {names.part(step.switch)}{cause}."
    return ""


def _action(step: Step) -> str:
    return step.action.replace("_sop", " SOP")


def _interrupts(step: Step) -> bool:
    return bool(step.interrupted_buses or step.interrupted_kw)
