"""Runs made by hand, with what a real search seldom gives: long lists, odd names and unsafe steps."""

from datetime import UTC, datetime, timedelta

from schemas import Feeder, Outcome, Plan, Run, Study
from schemas.plan import Sop
from schemas.schedule import Event, Period, Schedule
from schemas.switching import Step

SOP = Sop(site="tie", rating_mva=1, p_from_mw=-0.5, q_from_mvar=0.25, p_to_mw=0.48, q_to_mvar=-1e-9)
EXCHANGE = (
    Step(action="close", switch="tie", vmin_pu=0.97, switch_current_a=41, loop_closed=True),
    Step(action="open", switch="b", vmin_pu=0.96, switch_current_a=12),
)


def ring(tie_name="Mill Lane", approximate=False):
    ends = {"a": ("1", "2"), "b": ("2", "3"), "tie": ("1", "3")}
    branches = [
        {"id": id_, "from_bus": one, "to_bus": other, "r_ohm": 1, "x_ohm": 1}
        for id_, (one, other) in ends.items()
    ]
    branches[-1] |= {"name": tie_name, "closed": False}
    return Feeder(
        name="ring",
        approximate=approximate,
        buses=[{"id": id_, "vn_kv": 10, "area": "North"} for id_ in "123"],
        sources=[{"id": "grid", "bus": "1"}],
        loads=[{"id": "town", "bus": "3", "p_kw": 1000}],
        branches=branches,
    )


def made_plan(**changes):
    figures = {
        "open": ("b",),
        "loss_kw": 10,
        "load_kw": 1000,
        "vmin_pu": 0.96,
        "vmax_pu": 1,
        "feasible": True,
    }
    return Plan(**figures | {"switch_ops": 2, "steps": EXCHANGE, "recommended": True} | changes)


def made_run(feeder=None, study=None, **outcome):
    given = made_plan(open=("tie",), loss_kw=20, switch_ops=0, steps=(), recommended=False)
    found = Outcome(**{"given": given} | outcome)
    return Run(
        run_id="made",
        created_at=datetime(2026, 1, 1, tzinfo=UTC),
        status="done" if found.feasible else "infeasible",
        study=study or Study(),
        feeder_name="ring",
        feeder_path="ring",
        feeder=feeder or ring(),
        outcome=found,
    )


def made_schedule(periods):
    """Quarter hours that change state every fourth one."""
    start = datetime(2026, 1, 1, tzinfo=UTC)
    figures = {"hours": 0.25, "loss_kw": 8, "vmax_pu": 1, "feasible": True, "sops": (SOP,)}
    schedule = Schedule(
        states=(("b",), ("a",)),
        periods=[
            Period(
                time=start + timedelta(minutes=15 * t), state=t // 4 % 2, vmin_pu=0.99 - t * 1e-6, **figures
            )
            for t in range(periods)
        ],
        events=[Event(period=t, steps=EXCHANGE) for t in range(0, periods, 4)],
        energy_loss_kwh=2 * periods,
        given_energy_loss_kwh=4 * periods,
        switch_ops=periods // 2,
        feasible=True,
    )
    return made_run(study=Study(kind="schedule"), schedule=schedule)
