"""Solved states side by side, their SOPs, and the limits that they break."""

from collections.abc import Callable, Sequence

from flows.summary.blocks import Block, Line, Table
from flows.summary.words import NOTHING, Names, figure, shortened
from schemas import Plan
from schemas.plan import Sop, Violation

_MOST_VIOLATIONS = 10
_Cell = Callable[[Plan], str]


def side_by_side(states: dict[str, Plan | None]) -> Table:
    """The main figures of each state in a column. A row that no state has a figure for is left out."""
    cells: dict[str, _Cell] = {
        "Load, kW": lambda plan: figure(plan.load_kw),
        "Generation, kW": lambda plan: figure(plan.generation_kw or None),
        "Loss, kW": lambda plan: figure(plan.loss_kw, 3),
        "  in converters, kW": lambda plan: figure(plan.converter_loss_kw or None, 3),
        "Lowest voltage, pu": lambda plan: figure(plan.vmin_pu, 4),
        "Highest voltage, pu": lambda plan: figure(plan.vmax_pu, 4),
        "Highest loading, %": lambda plan: figure(plan.max_loading_percent),
        "Limits broken": lambda plan: f"{len(plan.violations):,}",
        "Closed loops": lambda plan: figure(plan.loops or None, 0),
        "Energy lost in all periods, kWh": lambda plan: figure(plan.energy_loss_kwh),
    }
    rows = [
        [title, *(cell(plan) if plan else NOTHING for plan in states.values())]
        for title, cell in cells.items()
    ]
    return Table(["", *(f">{title}" for title in states)], [row for row in rows if set(row[1:]) != {NOTHING}])


def sop_table(sops: Sequence[Sop], names: Names) -> list[Block]:
    """Where SOPs stand, and their set-points."""
    if not sops:
        return []
    headers = ["Site", "End", ">Rating MVA", ">P from MW", ">Q from Mvar", ">P to MW", ">Q to Mvar"]
    rows = [
        [
            *sop_place(sop, names),
            *(figure(value, 3) for value in (sop.p_from_mw, sop.q_from_mvar, sop.p_to_mw, sop.q_to_mvar)),
        ]
        for sop in sops
    ]
    return [Line("SOPs, with power into the grid as positive", "heading"), Table(headers, rows)]


def sop_place(sop: Sop, names: Names) -> list[str]:
    """An SOP's site, end and rating, as cells."""
    return [names.part(sop.site) + (", installed" if sop.installed else ""), sop.end, f"{sop.rating_mva:g}"]


def violation_table(violations: Sequence[Violation], names: Names, title: str) -> list[Block]:
    """The limits that are broken: those that switching could mend first, and of them the worst."""
    if not violations:
        return []
    ordered = sorted(violations, key=lambda each: (each.out_of_reach, -_excess(each)))
    table = Table(
        ["Kind", "Where", ">Value", ">Limit", ""], [_violation_row(each, names) for each in ordered]
    )
    return [Line(title, "heading"), *shortened(table, _MOST_VIOLATIONS, "violation", "--json lists all.")]


def _excess(violation: Violation) -> float:
    return abs(violation.value - violation.limit) / (violation.limit or 1)


def _violation_row(violation: Violation, names: Names) -> list[str]:
    element = violation.element
    if violation.kind in ("undervoltage", "overvoltage"):
        where, decimals, unit = element and f"bus {names.bus(element)}", 4, " pu"
    else:
        decimals, unit = (1, " %") if violation.kind == "overload" else (0, "")
        where = element and names.part(element)
    return [
        violation.kind.replace("switch_ops", "operations"),
        where or NOTHING,
        figure(violation.value, decimals) + unit,
        figure(violation.limit, decimals) + unit,
        "no switching can mend it" if violation.out_of_reach else "",
    ]
