"""The summary of one plan."""

from adapters.summary.blocks import Block, Line, Table, Verdict
from adapters.summary.caveats import assumptions
from adapters.summary.checks import fault_level_verdict, limits_verdict, verification_verdict
from adapters.summary.load_room import load_room_document, load_room_verdict
from adapters.summary.money import money_verdict
from adapters.summary.proof import proof_document, proof_verdict
from adapters.summary.reliability import reliability_verdict
from adapters.summary.states import BULK, fault_levels_ka, side_by_side, state_sections
from adapters.summary.steps import is_safe, steps_verdict, switching_sheet
from adapters.summary.stops import early_stop_lines, saved_by_step, stops_of
from adapters.summary.subject import Document, Kind, Subject
from adapters.summary.words import change, count, figure, listing, short, shortened
from schemas import Plan, Run

_MOST_STEPS = 60
_MOST_NAMED = 6


def plan_verdict(subject: Subject[Plan]) -> Verdict:
    """What to do, what it costs and gains, and how far that can be trusted."""
    run, plan, names, given = subject.run, subject.answer, subject.names, subject.run.outcome.given
    own = Verdict(result=[_result(plan, given)], action=_action(subject), gain=_gain(plan, given))
    return (
        own
        + steps_verdict(plan, names)
        + limits_verdict(run, plan, names, safe=is_safe(plan))
        + money_verdict(run, plan)
        + reliability_verdict(plan, given, run.study)
        + load_room_verdict(subject)
        + proof_verdict(run, plan)
        + fault_level_verdict(run, plan, plan.steps)
        + verification_verdict(run, [plan.verification])
    )


def plan_details(subject: Subject[Plan]) -> list[Block]:
    """The sheet, and the state that it leads to."""
    run, plan, names = subject.run, subject.answer, subject.names
    see = f"For the whole sheet: {subject.export_command} --format steps"
    sheet = [Line("Switching sheet", "heading"), *shortened(plan_sheet(subject), _MOST_STEPS, "step", see)]
    period = "" if plan.period is None else f", in period {plan.period} of the profiles"
    return [
        *(sheet if plan.steps else []),
        *state_sections(plan, run.outcome.given, names),
        Line(f"Before and after{period}", "heading"),
        side_by_side(run, {"As given": run.outcome.given, "Planned" if plan.feasible else "Nearest": plan}),
        Line(f"Normally open points afterwards: {listing([names.part(id_) for id_ in plan.open])}."),
    ]


def plan_document(subject: Subject[Plan]) -> Document:
    """A plan's fields, which also make sense apart from their run's."""
    run, plan = subject.run, subject.answer
    return {
        "run_id": run.run_id,
        "plan": subject.number,
        **assumptions(run),
        **plan.model_dump(mode="json", exclude=BULK),
        "safe": is_safe(plan),
        **proof_document(run, plan),
        **load_room_document(subject),
        "stops": [stop._asdict() for stop in stops_of(plan, run.outcome.given)],
        "alternatives": [
            each.model_dump(mode="json") for each in run.outcome.alternatives if plan.recommended
        ],
        "fault_levels": fault_levels_document(run, plan),
        "verdict": [line.text for line in subject.verdict.lines],
    }


def fault_levels_document(run: Run, state: Plan) -> list[Document]:
    """The highest fault current of each voltage level. It is empty where none was worked out."""
    return [{"vn_kv": kv, "fault_current_ka": ka} for kv, ka in fault_levels_ka(run, state).items()]


def plan_sheet(subject: Subject[Plan]) -> Table:
    """All steps, with the saving reached after each pair."""
    saved = saved_by_step(subject.answer, subject.run.outcome.given)
    return switching_sheet(subject.answer.steps, subject.names, saved)


def switched(run: Run, plan: Plan) -> dict[str, list[str]]:
    """The switches to close, and those to open."""
    given = run.feeder.open_ids if run.feeder else ()
    before, after = set(given), set(plan.open)
    return {
        "close": [id_ for id_ in given if id_ not in after],
        "open": [id_ for id_ in plan.open if id_ not in before],
    }


def _result(plan: Plan, given: Plan | None) -> Line:
    new_sops = sum(not sop.installed for sop in plan.sops)
    converters = count(new_sops, "new SOP") if new_sops else "no new SOP"
    means = f"with {count(plan.switch_ops, 'switch operation')} and {converters}"
    if plan.energy_loss_kwh is not None:
        before_kwh = given.energy_loss_kwh if given else None
        return Line(f"Energy lost {change(before_kwh, plan.energy_loss_kwh, 'kWh')}, {means}.")
    return Line(f"Loss {change(given.loss_kw if given else None, plan.loss_kw, 'kW')}, {means}.")


def _action(subject: Subject[Plan]) -> list[Line]:
    run, plan, names = subject.run, subject.answer, subject.names
    moves = [
        f"{action}s {listing([names.part(id_) for id_ in ids], _MOST_NAMED)}"
        for action, ids in switched(run, plan).items()
        if ids
    ]
    new = [f"{short(sop.rating_mva)} MVA at {names.part(sop.site)}" for sop in plan.sops if not sop.installed]
    sentences = [
        not (is_safe(plan) and plan.meets_limits_within_reach) and "Do not carry this out as it stands.",
        new and f"Install {count(len(new), 'SOP')}: {listing(new, _MOST_NAMED)}.",
        moves and f"Follow the switching sheet step by step. In all it {' and '.join(moves)}.",
        not (new or moves) and f"Leave the {'switches as they are' if plan.sops else 'grid as it stands'}.",
        not new and plan.sops and "Run the installed SOPs at the set-points given.",
    ]
    # Why a nearest plan was chosen is in the warnings already.
    reason = [Line(plan.reason, "quiet")] if plan.reason and plan.meets_limits_within_reach else []
    action = Line(" ".join(each for each in sentences if isinstance(each, str)))
    return [action, *early_stop_lines(plan, run.outcome.given), *reason]


def _gain(plan: Plan, given: Plan | None) -> list[Line]:
    if given is None:
        return [Line("The grid as given has no power flow solution to compare with.")]
    lines = []
    if plan.source_energy_kwh is not None:
        lines.append(
            f"Energy drawn at the sources {_drawn(given.source_energy_kwh, plan.source_energy_kwh, 'kWh')}."
        )
    elif plan.source_kw is not None:
        lines.append(f"Power drawn at the sources {_drawn(given.source_kw, plan.source_kw, 'kW')}.")
    if (before := figure(given.vmin_pu, 4)) != (after := figure(plan.vmin_pu, 4)):
        lines.append(f"The lowest voltage goes from {before} to {after} pu.")
    if len(given.violations) > len(plan.violations):
        lines.append(f"Violations fall from {len(given.violations):,} to {len(plan.violations):,}.")
    return [Line(" ".join(lines))] if lines and (plan.switch_ops or plan.sops) else []


def _drawn(before: float | None, after: float, unit: str) -> str:
    """Unlike a loss, this is negative where the grid exports, so a share would mislead."""
    moves = "is" if before is None else f"goes from {figure(before)} to"
    return f"{moves} {figure(after)} {unit}"


PLAN = Kind("plan", "Plan", lambda run: run.outcome.recommended, plan_verdict, plan_details, plan_document)
