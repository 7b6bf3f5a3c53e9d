"""The decision that a capacity study asks for."""

from collections.abc import Iterator

from adapters.summary.blocks import Line, Verdict
from adapters.summary.capacity_tables import (
    ENDINGS,
    OPTION_TITLES,
    floored,
    least_first,
    limit_of,
    new_mva,
    percent,
    shown_kw,
    stopped_by,
)
from adapters.summary.caveats import PARTLY_VERIFIED
from adapters.summary.plans import switched
from adapters.summary.steps import steps_verdict
from adapters.summary.subject import Subject
from adapters.summary.words import count, figure, listing, short
from schemas.capacity import JUST_ABOVE, Capacity, Headroom

_MOST_NAMED = 6
_NOT_TOGETHER = "Connections at several buses at once were not studied: their capacities do not add up."
_NO_LENGTHS = "Reinforcement has no price, for lack of `length_km` on its branches. It may be the cheapest."


def capacity_verdict(subject: Subject[Capacity]) -> Verdict:
    """How much fits, what to do for it, and how far that can be trusted."""
    capacity, answer = subject.answer, subject.answer.answer
    verdict = _checks(subject) + _buses(subject)
    if answer is None:
        return verdict
    plan = None if answer.plan is None else subject.run.outcome.plans[answer.plan]
    room, target = Line(_room(subject)), [Line(_target(subject, answer))] if capacity.options else []
    own = Verdict(
        warnings=list(_warnings(subject, answer)),
        result=target or [room],
        action=[Line(_action(subject, answer))] if capacity.feasible else [],
        cost=list(_cost(subject, answer)) if capacity.feasible else [],
        gain=[*([room] if target else []), *_gain(subject, answer)],
    )
    return own + (steps_verdict(plan, subject.names) if plan else Verdict()) + verdict


def what_grows(subject: Subject[Capacity]) -> str:
    """As the subject of a sentence."""
    settings, names = subject.run.study.capacity, subject.names
    if settings.connections:
        places = [f"{short(each.p_kw)} kW at bus {names.bus(each.bus)}" for each in settings.connections]
        return f"New {settings.grow} of {listing(places, _MOST_NAMED)}"
    places = [
        *(f"bus {names.bus(each)}" for each in settings.buses),
        *(f"area {each}" for each in settings.areas),
    ]
    return settings.grow.capitalize() + (f" at {listing(places, _MOST_NAMED)}" if places else "")


def _room(subject: Subject[Capacity]) -> str:
    given, switching, best = subject.answer.figures
    if all(each.ending == given.ending != "limit" for each in (switching, best)):
        return f"{what_grows(subject)} has no capacity to state: {ENDINGS[given.ending]}."

    means = [("as the grid stands", given)]
    means += [("with the best switch state", switching)] if switching.switch_ops else []
    means += [(f"with {_sops(best)}", best)] if new_mva(best) else []
    factors = [f"{floored(room.factor)} {how}" for how, room in means if room.factor is not None]
    sentences = [f"{what_grows(subject)} fits up to a factor of {', '.join(factors)}."] if factors else []
    sentences += [
        f"{how[0].upper()}{how[1:]}, {ENDINGS[room.ending]}." for how, room in means if room.factor is None
    ]
    return " ".join(sentences if len(means) > 1 else [*sentences, "No plan was found that gives more."])


def _sops(room: Headroom) -> str:
    return count(sum(not sop.installed for sop in room.sops), "new SOP")


def _target(subject: Subject[Capacity], answer: Headroom) -> str:
    target = f"a factor of {short(subject.answer.target)}"
    if not answer.reaches_target:
        return f"No way was found to reach {target}."
    if answer.way == "given":
        return f"The grid holds {target} as it stands."
    way = _sops(answer) if answer.way == "sops" else OPTION_TITLES[answer.way].lower()
    if answer.cost is None:
        return f"Only reinforcement was found to reach {target}."
    money = f"{figure(answer.cost, 0)} {subject.run.study.economics.currency}"
    return f"The cheapest way found to {target} is {way}, for {money}."


def _warnings(subject: Subject[Capacity], answer: Headroom) -> Iterator[Line]:
    capacity, given, today = subject.answer, subject.answer.figures[0], subject.run.study.capacity.today
    if capacity.options and not capacity.feasible:
        nearest = "" if answer.factor is None else f" The nearest is a factor of {floored(answer.factor)}."
        yield Line(f"The target is out of reach.{nearest}", "bad")
    if given.ending == "always_broken":
        less = f", and less {capacity.grow} does not mend it" if today else ""
        broken = limit_of(given, subject.names) if given.binding else "its power flow has no solution"
        yield Line(
            f"The grid breaks a limit today ({broken}){less}.", "warning" if capacity.feasible else "bad"
        )
    elif given.factor is not None and given.factor < today:
        yield Line(
            f"The grid breaks a limit today. As it stands, {capacity.grow} would have to fall.", "warning"
        )
    if any(each.cost is None for each in capacity.options):
        yield Line(_NO_LENGTHS, "warning")
    if answer.plan is None and (answer.switch_ops or new_mva(answer)):
        yield Line("There are no steps, since this state has no solution at today's load.", "warning")


def _action(subject: Subject[Capacity], answer: Headroom) -> str:
    run, names = subject.run, subject.names
    plan = None if answer.plan is None else run.outcome.plans[answer.plan]
    moves = [
        f"{action} {listing([names.part(id_) for id_ in ids], _MOST_NAMED)}"
        for action, ids in (switched(run, plan) if plan else {}).items()
        if ids
    ]
    new = [
        f"{short(sop.rating_mva)} MVA at {names.part(sop.site)}" for sop in answer.sops if not sop.installed
    ]
    moves += [f"build {'SOPs' if len(new) > 1 else 'an SOP'} of {listing(new, _MOST_NAMED)}"] if new else []
    laid = [names.part(each.branch) for each in answer.reinforcements]
    moves += [f"lay more conductor beside {listing(laid, _MOST_NAMED)}"] if laid else []
    aim = "For the target" if subject.answer.options else "For the most room"
    if not moves:
        return (
            "Nothing needs to change." if answer.plan is not None or not answer.switch_ops else "See `open`."
        )
    steps = f" Plan {answer.plan} gives the steps, at today's load." if plan and plan.steps else ""
    return f"{aim}: {'; '.join(moves)}.{steps}"


def _cost(subject: Subject[Capacity], answer: Headroom) -> Iterator[Line]:
    currency = subject.run.study.economics.currency
    if answer.cost:
        yield Line(
            f"{figure(answer.cost, 0)} {currency}: {figure(answer.capital_cost, 0)} for equipment, "
            "and the rest for upkeep and operations. Lost energy is not counted."
        )
    elif answer.cost is not None and answer.switch_ops:
        yield Line(f"{count(answer.switch_ops, 'switch operation')}, and no equipment.")


def _gain(subject: Subject[Capacity], answer: Headroom) -> Iterator[Line]:
    settings, risk = subject.run.study.capacity, answer.risk
    if answer.factor is not None:
        more = "more" if answer.factor >= settings.today else "less"
        added = f"{floored(abs(answer.added_kw or 0), 0)} kW {more}"
        yield Line(
            f"This plan holds a factor of {floored(answer.factor)}, which is {added} than today. "
            f"What stops it is {stopped_by(answer, subject.names)}."
        )
    elif answer.holds_at is not None:
        yield Line(
            f"The limits still hold at a factor of {floored(answer.holds_at)}. Check them, and the ratings."
        )
    if answer.years is not None and settings.growth_rate:
        years = floored(answer.years, 1)
        bought = (
            f", {floored(answer.years_bought, 1)} more than as the grid stands" if answer.years_bought else ""
        )
        yield Line(f"At {percent(settings.growth_rate)} a year, that lasts {years} years{bought}.")
    if risk:
        at_risk = "no factor is that safe" if risk.factor is None else f"it holds {floored(risk.factor)}"
        yield Line(
            f"At a factor of {risk.at_factor:g} its chance of breaking a limit is {percent(risk.chance)} "
            f"({figure(100 * risk.chance_low)} to {percent(risk.chance_high)})."
            + (f" At a risk of {percent(settings.risk)}, {at_risk}." if answer.ending == "limit" else "")
        )


def _buses(subject: Subject[Capacity]) -> Verdict:
    capacity, given, names = subject.answer, subject.run.outcome.given, subject.names
    if not subject.run.study.capacity.per_bus:
        return Verdict()
    bounded = [each for each in least_first(capacity.buses) if shown_kw(each) is not None]
    ends = [
        f"{floored(shown_kw(each), 0)} kW at bus {names.bus(each.bus)}"
        for each in (*bounded[:1], *bounded[1:][-1:])
    ]
    span = f"from {' to '.join(ends)}" if len(ends) > 1 else "".join(ends)
    text = f"Each bus alone can take more {capacity.grow}: {span}." if bounded else "No limit bounds any bus."
    if given and not given.feasible:
        text = f"No bus can take more {capacity.grow} within every limit, since the grid breaks one today."
        text += f" Without making anything worse, each alone can take {span}." if bounded else ""
    apart = Verdict(unchecked=[Line(_NOT_TOGETHER, "quiet")] if len(ends) > 1 else [])
    return apart + (Verdict(gain=[Line(text)]) if capacity.figures else Verdict(result=[Line(text)]))


def _checks(subject: Subject[Capacity]) -> Verdict:
    run, capacity, settings = subject.run, subject.answer, subject.run.study.capacity
    admitted = [Line(str(each), "quiet") for each in run.outcome.findings if each.code == PARTLY_VERIFIED]
    bounded = any(each.ending == "limit" for each in capacity.figures) or any(
        each.limit_kind for each in capacity.buses
    )
    sides = (
        f": the limits hold at each figure, and one breaks {100 * (JUST_ABOVE - 1):.1f} % above it"
        if bounded
        else ""
    )
    checked = [Line(f"Verified by pandapower{' in part' if admitted else ''}{sides}.", "quiet"), *admitted]
    unchecked = ["Growth was studied in normal running only: not after a fault, nor for fault levels."]
    if run.study.profiles and (settings.connections or settings.per_bus):
        unchecked.append("What is newly connected is taken to have its full power in every period.")
    if capacity.risk_periods:
        unchecked.append(
            f"Risks are for the {count(len(capacity.risk_periods), 'period')} that limit growth most."
        )
    return Verdict(checked=checked, unchecked=[Line(each, "quiet") for each in unchecked])
