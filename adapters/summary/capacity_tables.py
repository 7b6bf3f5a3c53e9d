"""The tables of a capacity study, and the phrases that they share with its verdict."""

from collections.abc import Sequence

from adapters.summary.blocks import Table, Tone
from adapters.summary.states import violation_cells
from adapters.summary.subject import Subject
from adapters.summary.words import NOTHING, Names, count, figure, table_of
from schemas.capacity import BusCapacity, Capacity, Ending, Headroom, Way

FIGURE_TITLES: dict[Way, str] = {
    "given": "As it stands",
    "switching": "Best switch state",
    "sops": "With SOPs",
}
OPTION_TITLES: dict[Way, str] = {
    "given": "As it stands",
    "switching": "Switching",
    "sops": "SOPs",
    "reinforcement": "Reinforcement",
    "switching_and_reinforcement": "Switching and reinforcement",
}
AT_RISK_TITLE = "Chosen for the risk"
ENDINGS: dict[Ending, str] = {
    "no_solution": "no limit binds before the voltage collapses",
    "unlimited": "no limit ever binds",
    "always_broken": "limits are broken at any factor",
}


def floored(value: float | None, decimals: int = 3) -> str:
    """A capacity is never rounded up."""
    return NOTHING if value is None else figure(int(round(value * 10**decimals, 6)) / 10**decimals, decimals)


def percent(share: float) -> str:
    """A chance."""
    return f"{figure(100 * share)} %"


def limit_of(room: Headroom, names: Names) -> str:
    """The worst of the limits that bind."""
    kind, where, *_ = violation_cells(room.binding[0], names).values()
    return f"{kind} at {where}" + ("" if room.period is None else f" in period {room.period}")


def stopped_by(room: Headroom, names: Names) -> str:
    """The limit that binds, or why none does."""
    return limit_of(room, names) if room.ending == "limit" else ENDINGS[room.ending]


def titled_figures(capacity: Capacity) -> list[tuple[str, Headroom]]:
    """The figures under their titles. That with SOPs is left out if it adds none."""
    return [
        (FIGURE_TITLES[each.way], each) for each in capacity.figures if each.way != "sops" or new_mva(each)
    ]


def titled_rooms(capacity: Capacity) -> list[tuple[str, Headroom]]:
    """Every state of a study under its title."""
    return [
        *titled_figures(capacity),
        *(
            (f"To the target: {OPTION_TITLES[each.way]}", each)
            for each in capacity.options
            if each.way != "given" and each.reaches_target
        ),
        *([(AT_RISK_TITLE, capacity.at_risk)] if capacity.at_risk else []),
    ]


def new_mva(room: Headroom) -> float:
    """The ratings of its new SOPs together."""
    return sum(sop.rating_mva for sop in room.sops if not sop.installed)


def figures_table(subject: Subject[Capacity]) -> Table:
    """The three figures side by side."""
    figures = [each for each in subject.answer.figures if each.way != "sops" or subject.run.study.sops]
    return table_of(
        [
            {"": FIGURE_TITLES[each.way], ">Added, kW": floored(each.added_kw, 0), **_cells(subject, each)}
            for each in figures
        ]
    )


def options_table(subject: Subject[Capacity]) -> Table:
    """The ways to the target, cheapest first."""
    options = subject.answer.options
    rows = [
        {
            "": OPTION_TITLES[each.way] + ("" if each.reaches_target else ", falls short"),
            **_cells(subject, each),
        }
        for each in options
    ]
    tones: list[Tone] = ["plain" if each.reaches_target else "quiet" for each in options]
    return table_of(rows, tones)


def risk_table(subject: Subject[Capacity]) -> Table:
    """Each plan's chance of breaking a limit, and its room at the accepted risk."""
    accepted = percent(subject.run.study.capacity.risk)
    return table_of(
        [
            {
                "": title,
                f">Chance of a breach at {risk.at_factor:g}": percent(risk.chance),
                ">Its 95 % interval": f"{figure(100 * risk.chance_low)} to {percent(risk.chance_high)}",
                f">Factor at {accepted} risk": floored(risk.factor),
                ">95 % interval": f"{floored(risk.factor_low)} to {floored(risk.factor_high)}"
                if risk.factor is not None
                else NOTHING,
            }
            for title, room in titled_rooms(subject.answer)
            if (risk := room.risk)
        ]
    )


def reinforcement_table(room: Headroom, names: Names) -> Table:
    """The conductors to lay."""
    return table_of(
        [
            {
                "Branch": names.part(each.branch),
                ">Circuits to add": str(each.added_circuits),
                ">Length to lay, km": figure(each.length_km, 3),
            }
            for each in room.reinforcements
        ]
    )


def shown_kw(host: BusCapacity) -> float | None:
    """What a bus can take; or where limits are broken today, what makes them no worse."""
    if host.ending in ("unlimited", "no_solution"):
        return None
    return host.added_kw if host.no_worse_kw is None else host.no_worse_kw


def least_first(buses: Sequence[BusCapacity]) -> list[BusCapacity]:
    """Those that no limit bounds come last."""
    return sorted(buses, key=lambda each: (shown_kw(each) is None, shown_kw(each) or 0.0))


def bus_limit(host: BusCapacity, names: Names) -> str:
    """The limit that binds at a bus's capacity, or why none does."""
    element = host.limit_element
    if element is None:
        return ENDINGS[host.ending]
    where = names.part(element) if host.limit_kind == "overload" else f"bus {names.bus(element)}"
    return f"{host.limit_kind} at {where}" + ("" if host.period is None else f" in period {host.period}")


def bus_table(subject: Subject[Capacity]) -> Table:
    """Each bus's hosting capacity, the least first."""
    names = subject.names
    return table_of(
        [
            {
                "Bus": names.bus(each.bus),
                ">Within every limit, kW": floored(each.added_kw, 1),
                ">Making nothing worse, kW": floored(each.no_worse_kw, 1),
                "Stopped by": bus_limit(each, names),
            }
            for each in least_first(subject.answer.buses)
        ]
    )


def _cells(subject: Subject[Capacity], room: Headroom) -> dict[str, str]:
    circuits = sum(each.added_circuits for each in room.reinforcements)
    laid_km = None if room.cost is None else sum(each.length_km or 0.0 for each in room.reinforcements)
    return {
        ">Factor": floored(room.factor),
        ">Operations": figure(room.switch_ops or None, 0),
        ">SOPs, MVA": figure(new_mva(room) or None, 2),
        ">To lay": f"{figure(laid_km, 2)} km"
        if laid_km
        else count(circuits, "circuit")
        if circuits
        else NOTHING,
        f">Cost, {subject.run.study.economics.currency}": "no lengths"
        if room.cost is None
        else figure(room.cost, 0),
        ">Years bought": floored(room.years_bought, 1),
        "Stopped by": stopped_by(room, subject.names),
        ">Plan": NOTHING if room.plan is None else str(room.plan),
    }
