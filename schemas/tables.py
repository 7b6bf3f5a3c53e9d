"""The Arrow schema of each result table. Columns may be added, but never removed, renamed or retyped."""

import pyarrow as pa

from schemas.columns import (
    FLAG,
    INSTANT,
    INTEGER,
    REAL,
    RUN_ID,
    TEXT,
    TEXTS,
    WALL_CLOCK,
    column,
    columns_of,
    held_model,
    table,
)
from schemas.findings import Finding
from schemas.nesting import nest
from schemas.plan import ControlState, Plan, Sop, Violation
from schemas.run import Outcome, Run
from schemas.schedule import Period, Schedule
from schemas.switching import Step

_PLAN = column("plan", INTEGER, "The plan's number in its run, counted from 0.")
_PERIOD = column("period", INTEGER, "The period, counted from 0.")
_STATE = column("state", INTEGER, "The switch state, counted from 0.")
_EVENT = column("event", INTEGER, "The change of state, counted from 0.")
_SWITCH = column("switch", TEXT, "The switch, or the branch that is its own switch.")
_NAME = column("name", TEXT, "The operator's name for that equipment.")
_HAS_SOP = column("has_sop", FLAG, "Whether an SOP stands in its place.")
_TIMES = (
    column("time", INSTANT, "When the period begins."),
    column("local_time", WALL_CLOCK, "The same, on the clock of the profiles' time zone."),
)
_MODELLING = (
    column("sop_model", TEXT, "physical, or ideal, which has no converter loss and no conductor."),
    column("approximate", FLAG, "Whether the feeder is the balanced equivalent of an unbalanced model."),
)
_STEP = (column("step", INTEGER, "Its place in the order, counted from 1."), *columns_of(Step))
_SOP = (*columns_of(Sop)[:1], _NAME, *columns_of(Sop)[1:])
_CONTROL = (*columns_of(ControlState), _NAME)
_BUS_RESULT = (
    column("bus", TEXT, "The bus."),
    _NAME,
    column("vm_pu", REAL, "Voltage magnitude."),
    column("va_degree", REAL, "Voltage angle."),
    column("fault_current_ka", REAL, "Highest three-phase fault current, where the sources' is known."),
)
_BRANCH_RESULT = (
    column("branch", TEXT, "The branch, transformer or switch."),
    _NAME,
    column("p_from_kw", REAL, "Active power that enters at the `from` end."),
    column("q_from_kvar", REAL, "Reactive power that enters at the `from` end."),
    column("i_a", REAL, "Current at the end where it is larger; a transformer's is on its `to` side."),
    column("loading_percent", REAL, "Current relative to its limit. Empty where it has none."),
    column("loss_kw", REAL, "Active power lost."),
)

_RESULTS = [name for name, field in Outcome.model_fields.items() if held_model(field.annotation)]
# These have tables of their own design, with the operator's names and with figures that help a query.
_LAID_OUT_BELOW = ("given", "plans", "schedule", "findings")
_UNNUMBERED = ("trials", "standings", "convergence")
RESULT_NESTS = {
    name: nest(Outcome, name, numbered=False)
    if name in _UNNUMBERED
    else nest(Outcome, name, leading=_MODELLING)
    for name in _RESULTS
    if name not in _LAID_OUT_BELOW
}
"""The tables of every other field of `Outcome` that holds models."""
FEEDER_NEST = nest(Run, "feeder", name="feeders", numbered=False)

_RUNS = table(
    "One row for each run. Its figures are those of the recommended plan, or of the schedule.",
    RUN_ID,
    column("format_version", INTEGER, "The version of the store's format that the run is written in."),
    *columns_of(
        Run,
        without=("run_id", "study", "versions", "feeder", "outcome", "attachments"),
        status="done; infeasible if no plan meets the limits and the nearest is stored; or failed.",
    ),
    column("study_name", TEXT, "The study that the run is filed under."),
    column("kind", TEXT, "The command that it is a run of, such as plan or schedule."),
    *_MODELLING,
    column("seed", INTEGER, "The seed of the search."),
    column("plan", INTEGER, "The number of the recommended plan."),
    column("feasible", FLAG, "Whether every limit holds."),
    # Not `safe`, which would be ambiguous in a join with the steps.
    column("all_steps_safe", FLAG, "Whether every switching step keeps the short-time limits."),
    column("loss_kw", REAL, "Loss in branches, transformers and converters; a schedule's mean."),
    column("given_loss_kw", REAL, "The same for the grid as it stands. Empty if that has no solution."),
    column("energy_loss_kwh", REAL, "With profiles, the energy lost over all periods."),
    column("given_energy_loss_kwh", REAL, "The same for the grid as it stands."),
    column("vmin_pu", REAL, "Lowest voltage."),
    column("switch_ops", INTEGER, "Openings and closings."),
    column("to_open", TEXTS, "The switches that the plan opens."),
    column("to_close", TEXTS, "The switches that the plan closes."),
    column("sop_sites", TEXTS, "The sites of the SOPs, new and installed."),
    *columns_of(Outcome, without=_RESULTS),
    column("depends_on", TEXTS, "The stored runs whose plans it starts from."),
    column(
        "feeder_id", TEXT, "The same in all runs of one feeder: the path that it first had in this store."
    ),
    column("feeder_from_store", TEXT, "The feeder's path from the store, which lasts when both are moved."),
    column("settings", TEXT, "The whole study, as JSON."),
    column("versions", TEXT, "The versions of hsop and of the packages that results depend on, as JSON."),
)

_PLAN_TABLES = {
    "plans": table(
        "One row for each plan. A Pareto set has several; exactly one plan of a run is recommended.",
        RUN_ID,
        _PLAN,
        *_MODELLING,
        column("sop_count", INTEGER, "New SOPs."),
        *columns_of(Plan, without=("sops", "violations", "controls", "buses", "branches", "steps")),
    ),
    "plan_switches": table(
        "Each switch that is open in a plan or in the grid as it stands. All others stay closed.",
        RUN_ID,
        _PLAN,
        _SWITCH,
        _NAME,
        column("open", FLAG, "Whether it is open in the plan."),
        column("given_open", FLAG, "Whether it is open in the grid as it stands."),
        _HAS_SOP,
    ),
    "plan_sops": table("Each SOP of a plan. Set-points are injections into the grid.", RUN_ID, _PLAN, *_SOP),
    "plan_controls": table("Where each voltage control settles in a plan.", RUN_ID, _PLAN, *_CONTROL),
    "switching_steps": table(
        "The operations that lead to a plan, with the grid just after each.", RUN_ID, _PLAN, *_STEP
    ),
    "bus_results": table("Each bus that has supply in a plan.", RUN_ID, _PLAN, *_BUS_RESULT),
    "branch_results": table(
        "Each branch, transformer and switch that conducts in a plan.", RUN_ID, _PLAN, *_BRANCH_RESULT
    ),
    "violations": table(
        "Each limit that a plan breaks, and the worst value of each that a schedule breaks.",
        RUN_ID,
        column("plan", INTEGER, "The plan's number in its run. Empty for a schedule."),
        *columns_of(Violation),
        _NAME,
    ),
}

_GIVEN_TABLES = {
    "given_states": table(
        "The grid as it stands, in the form of a plan. A run has no row if that has no solution.",
        RUN_ID,
        *_MODELLING,
        *columns_of(
            Plan,
            without=("controls", "buses", "branches"),
            sops="The SOPs that are installed, with their set-points.",
            violations="The limits that it breaks.",
            steps="The operations that lead to it, as a rule none.",
        ),
    ),
    "given_controls": table(
        "Where each voltage control settles in the grid as it stands.", RUN_ID, *_CONTROL
    ),
    "given_bus_results": table("Each bus that has supply in the grid as it stands.", RUN_ID, *_BUS_RESULT),
    "given_branch_results": table(
        "Each branch, transformer and switch that conducts in the grid as it stands.", RUN_ID, *_BRANCH_RESULT
    ),
}

_SCHEDULE_TABLES = {
    "schedules": table(
        "One row for each schedule.",
        RUN_ID,
        *_MODELLING,
        column("state_count", INTEGER, "Distinct switch states."),
        column("time_zone", TEXT, "The IANA zone of its local times. Empty if they only had offsets."),
        *columns_of(Schedule, without=("states", "periods", "events", "violations")),
    ),
    "schedule_states": table(
        "Each switch that is open in a state of a schedule.", RUN_ID, _STATE, _SWITCH, _NAME, _HAS_SOP
    ),
    "schedule_periods": table(
        "The grid in each period. The differences are empty where pandapower did not solve the period.",
        RUN_ID,
        _PERIOD,
        *_TIMES,
        *columns_of(
            Period, without=("time", "sops", "controls"), state="Its switch state in `schedule_states`."
        ),
    ),
    "schedule_setpoints": table(
        "Each SOP in each period. Set-points are injections into the grid.", RUN_ID, _PERIOD, *_TIMES, *_SOP
    ),
    "schedule_controls": table(
        "Where each voltage control settles in each period.", RUN_ID, _PERIOD, *_TIMES, *_CONTROL
    ),
    "schedule_events": table(
        "Each change of switch state, at the start of a period.",
        RUN_ID,
        _EVENT,
        _PERIOD,
        *_TIMES,
        column("state", INTEGER, "The switch state that it leads to."),
        column("switch_ops", INTEGER, "Openings and closings among its steps."),
    ),
    "schedule_steps": table(
        "The operations of each change of state, with the grid just after each.", RUN_ID, _EVENT, *_STEP
    ),
}

_FINDINGS = table(
    "What hsop had to say about the input, and why a run failed.", RUN_ID, *columns_of(Finding), _NAME
)


def _joined(*groups: dict[str, pa.Schema]) -> dict[str, pa.Schema]:
    tables: dict[str, pa.Schema] = {}
    for group in groups:
        if repeated := tables.keys() & group.keys():
            raise TypeError(f"Two results would share the tables {sorted(repeated)}. Rename a field.")
        tables |= group
    return tables


TABLES = _joined(
    {"runs": _RUNS},
    _PLAN_TABLES,
    _GIVEN_TABLES,
    _SCHEDULE_TABLES,
    *(one.schemas() for one in RESULT_NESTS.values()),
    {"findings": _FINDINGS},
    FEEDER_NEST.schemas(),
)
