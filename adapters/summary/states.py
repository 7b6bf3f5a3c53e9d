"""Tables of solved states: their main figures, SOPs, voltage controls and violations."""

from collections.abc import Sequence
from typing import Any

from adapters.summary.blocks import Block, Table
from adapters.summary.words import NOTHING, Names, figure, section, short, table_of
from schemas import Plan, Run
from schemas.plan import ControlState, Sop, Violation

# One entry for each bus or branch: these are for the store's tables, and not for JSON.
BULK: dict[str, Any] = {"buses": True, "branches": True, "reliability": {"resupplies"}}
_MOST_VIOLATIONS = 10
_CONTROLS = {"tap": "tap changer", "shunt": "switched bank", "generator": "generator"}


def side_by_side(run: Run, states: dict[str, Plan | None]) -> Table:
    """The main figures of each state in a column. A row that no state has a figure for is left out."""
    columns = [_figures(run, state) if state else {} for state in states.values()]
    titles = dict.fromkeys(title for column in columns for title in column)
    rows = [[title, *(column.get(title, NOTHING) for column in columns)] for title in titles]
    return Table(["", *(f">{title}" for title in states)], [row for row in rows if set(row[1:]) != {NOTHING}])


def _figures(run: Run, state: Plan) -> dict[str, str]:
    return {
        "Load, kW": figure(state.load_kw),
        "Generation, kW": figure(state.generation_kw or None),
        "Drawn at the sources, kW": figure(state.source_kw),
        "Loss, kW": figure(state.loss_kw, 3),
        "  in converters, kW": figure(state.converter_loss_kw or None, 3),
        "Lowest voltage, pu": figure(state.vmin_pu, 4),
        "Highest voltage, pu": figure(state.vmax_pu, 4),
        "Highest loading, %": figure(state.max_loading_percent),
        "Violations": f"{len(state.violations):,}",
        "Closed loops": figure(state.loops or None, 0),
        "Energy drawn in all periods, kWh": figure(state.source_energy_kwh),
        "Energy lost in all periods, kWh": figure(state.energy_loss_kwh),
        **{f"Fault level at {kv:g} kV, kA": figure(ka, 2) for kv, ka in fault_levels_ka(run, state).items()},
    }


def fault_levels_ka(run: Run, state: Plan | None) -> dict[float, float]:
    """The highest fault current at each nominal voltage, from the highest voltage down."""
    if not (run.feeder and state and state.buses.fault_current_ka):
        return {}
    currents_ka = dict(zip(state.buses.id, state.buses.fault_current_ka, strict=True))
    buses = [bus for bus in run.feeder.buses if bus.id in currents_ka and not bus.internal]
    buses.sort(key=lambda bus: (-bus.vn_kv, currents_ka[bus.id]))
    return {bus.vn_kv: currents_ka[bus.id] for bus in buses}


def state_sections(state: Plan, given: Plan | None, names: Names) -> list[Block]:
    """A state's SOPs, controls and violations, as far as it has any."""
    return [
        *section("SOPs, with power into the grid as positive", sop_table(state.sops, names), len(state.sops)),
        *section("Voltage controls, once settled", control_table(state, given, names), noun="control"),
        *violation_section("Violations", state.violations, names),
    ]


def sop_table(sops: Sequence[Sop], names: Names) -> Table:
    """Where SOPs stand, and their set-points."""
    return table_of(
        [
            {
                **sop_place(sop, names),
                ">P from, MW": figure(sop.p_from_mw, 3),
                ">Q from, Mvar": figure(sop.q_from_mvar, 3),
                ">P to, MW": figure(sop.p_to_mw, 3),
                ">Q to, Mvar": figure(sop.q_to_mvar, 3),
            }
            for sop in sops
        ]
    )


def sop_place(sop: Sop, names: Names) -> dict[str, str]:
    """An SOP's site, end and rating, as cells."""
    site = names.part(sop.site) + (", installed" if sop.installed else "")
    return {"Site": site, "End": sop.end, ">Rating, MVA": short(sop.rating_mva)}


def control_table(state: Plan, given: Plan | None, names: Names) -> Table:
    """Tap and bank positions and generators' reactive power, beside those of the grid as given."""
    before = {(each.kind, each.element): each for each in (given.controls if given else ())}

    def cells(control: ControlState) -> dict[str, str]:
        was = before.get((control.kind, control.element))
        return {
            **control_place(control, names),
            ">Position as given": short(was.position if was else None, 4),
            ">Position": short(control.position, 4),
            ">Q as given, kvar": figure(was.q_kvar if was else None),
            ">Q, kvar": figure(control.q_kvar),
        }

    return table_of([cells(control) for control in state.controls])


def control_place(control: ControlState, names: Names) -> dict[str, str]:
    """A control's kind and equipment, as cells."""
    return {"Control": _CONTROLS[control.kind], "Of": names.control(control.kind, control.element)}


def worst_first(violations: Sequence[Violation]) -> list[Violation]:
    """Those that switching could mend come first, and of them the furthest past its limit."""
    return sorted(violations, key=lambda v: (v.out_of_reach, -abs(v.value - v.limit) / (v.limit or 1)))


def violation_table(violations: Sequence[Violation], names: Names) -> Table:
    """The limits that are broken, the worst first."""
    return table_of([violation_cells(each, names) for each in worst_first(violations)])


def violation_section(title: str, violations: Sequence[Violation], names: Names) -> list[Block]:
    """The worst few of them under a heading."""
    return section(title, violation_table(violations, names), _MOST_VIOLATIONS, "violation")


def violation_cells(violation: Violation, names: Names) -> dict[str, str]:
    """Its kind, place, value, limit and remark."""
    element = violation.element
    if violation.kind in ("undervoltage", "overvoltage"):
        where, decimals, unit = element and f"bus {names.bus(element)}", 4, " pu"
    else:
        decimals, unit = (1, " %") if violation.kind == "overload" else (0, "")
        where = element and names.part(element)
    return {
        "Kind": violation.kind.replace("switch_ops", "too many operations"),
        "Where": where or "",
        ">Value": figure(violation.value, decimals) + unit,
        ">Limit": figure(violation.limit, decimals) + unit,
        "": "no switching can mend it" if violation.out_of_reach else "",
    }
