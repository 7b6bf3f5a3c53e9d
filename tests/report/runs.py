"""Invented runs of every kind. The figures only look like a power flow's."""

import math
from datetime import UTC, datetime, timedelta, timezone

from schemas.comparison import Progress, Standing, Trial
from schemas.economics import Economics
from schemas.feeder import Branch, Bus, Feeder, Load, Source, Switch
from schemas.findings import Finding
from schemas.plan import BranchResults, BusResults, Plan, Sop, Verification, Violation
from schemas.run import Outcome, Run
from schemas.schedule import Event, Period, Schedule
from schemas.study import Study
from schemas.switching import Step

MARKUP = '</script><img src=x onerror="alert(1)"><b>&amp;</b>{{7*7}}<!--'
VERIFIED = Verification(loss_difference_kw=-2e-6, voltage_difference_pu=3e-9)
ROW = 8


def feeder(rows=3, name=None):
    """Rows of buses from one source, each tied to the next at its far end."""
    size = rows * ROW + 1
    lines = [(f"L{bus}", bus - 1 if (bus - 1) % ROW else 0, bus) for bus in range(1, size)]
    ties = [(f"T{row}", row * ROW, (row + 1) * ROW) for row in range(1, rows)]
    return Feeder(
        name=name or "Hillside",
        buses=[Bus(id=bus, name=name, vn_kv=11) for bus in range(size)],
        sources=[Source(id="grid", bus="0")],
        branches=[
            Branch(id=id_, name=name, from_bus=one, to_bus=other, r_ohm=1, x_ohm=1, closed=id_[0] == "L")
            for id_, one, other in lines + ties
        ],
        switches=[Switch(id="S1", name=name, bus="0", element="L1")],
        loads=[Load(id=bus, bus=bus, p_kw=100) for bus in range(1, size)],
    )


def sop(site, p_mw=0.4):
    return Sop(site=site, rating_mva=1.5, p_from_mw=p_mw, q_from_mvar=0.2, p_to_mw=-p_mw, q_to_mvar=p_mw / 2)


def exchange(closed, opened):
    return (
        Step(action="close", switch=closed, vmin_pu=0.96, switch_current_a=31, loop_closed=True),
        Step(action="open", switch=opened, vmin_pu=0.95, switch_current_a=12),
    )


def plan(grid, number=None):
    """The grid as given, or its plan `number`: the higher, the less loss and the more cost."""
    rank = 0 if number is None else number + 1
    sag = 0.009 / (1 + 0.2 * rank)
    opened = f"L{ROW - (number or 0) % ROW}"
    voltages = [1 - sag * ((bus - 1) % ROW + 1) ** 0.9 * (bus > 0) for bus in range(len(grid.buses))]
    ids = [branch.id for branch in grid.branches if branch.closed]
    currents = [sag * 1200 * (ROW - line % ROW) for line in range(len(ids))]
    return Plan(
        open=[opened if id_ == "T1" and rank else id_ for id_ in grid.open_ids],
        sops=[sop("T2")] if number else [],
        loss_kw=200 / (1 + 0.25 * rank),
        load_kw=2400,
        vmin_pu=min(voltages),
        vmax_pu=1,
        max_loading_percent=max(currents),
        switch_ops=2 if rank else 0,
        feasible=True,
        buses=BusResults(id=[bus.id for bus in grid.buses], vm_pu=voltages),
        branches=BranchResults(id=ids, i_a=currents, loading_percent=currents),
        steps=exchange("T1", opened) if rank else (),
        economics=Economics(
            capital_cost=100_000 * (number or 0),
            energy_loss_kwh_per_year=600_000 / (1 + 0.25 * rank),
            yearly_cost=60_000 + 1000 * rank,
            npv_vs_given=12_345 * rank,
            payback_years_vs_given=4.5,
            npv_vs_no_sop=-1111 * (number or 0),
        ),
        verification=VERIFIED,
    )


def progress(trial=0, floor_kw=100):
    return [
        Progress(
            trial=trial,
            iteration=step,
            evaluations=30 * (step + 1),
            seconds=step,
            loss_kw=floor_kw + 80 / (step + 1),
            feasible=step > 2,
        )
        for step in range(20)
    ]


def run(kind, grid, status="done", **outcome):
    remark = Finding(severity="warning", code="odd", cause=f"{grid.name} is odd.", file=grid.name, row=7)
    return Run(
        run_id="20260617-120000-abcd",
        created_at=datetime(2026, 6, 17, 12, tzinfo=UTC),
        status=status,
        study=Study(kind=kind, name=grid.name, economics={"currency": grid.buses[0].name or "EUR"}),
        feeder_name=grid.name,
        feeder_path=grid.name,
        feeder=grid,
        outcome=Outcome(**{"given": plan(grid), "findings": [remark], "evaluations": 600, **outcome}),
    )


def recommend(chosen, reason):
    return chosen.model_copy(update={"recommended": True, "reason": reason})


def plan_run(grid):
    return run("plan", grid, plans=[recommend(plan(grid, 1), "It loses least.")], convergence=progress())


def long_run(grid):
    """A plan of many steps with fault levels, of a model about which the verdict has much to say."""
    chosen, steps = plan(grid, 1), []
    for loss_kw in (160, 145, 137, chosen.loss_kw):
        closing, opening = exchange("T1", "L7")
        steps += [closing, opening.model_copy(update={"loss_kw": loss_kw, "may_stop": True})]
    faults_ka = tuple(10 / (1 + bus % ROW) for bus in range(len(grid.buses)))
    buses = chosen.buses.model_copy(update={"fault_current_ka": faults_ka})
    chosen = chosen.model_copy(update={"steps": tuple(steps), "switch_ops": 8, "buses": buses})
    unbalanced = grid.model_copy(update={"approximate": True})
    return run("plan", unbalanced, plans=[recommend(chosen, "It loses least.")], stopped_early=True)


def infeasible_run(grid):
    broken = (
        Violation(kind="overload", element="L1", value=140, limit=100, out_of_reach=True),
        Violation(kind="undervoltage", element="8", value=0.9123, limit=0.95),
    )
    step = Step(action="open", switch="L8", interrupted_kw=300, interrupted_buses=("8",), safe=False)
    changes = {"feasible": False, "violations": broken, "steps": (step,), "recommended": True}
    return run("plan", grid, "infeasible", given=None, plans=[plan(grid, 0).model_copy(update=changes)])


def pareto_run(grid, plans=5):
    front = [plan(grid, number) for number in range(plans)]
    front[1] = recommend(front[1], f"It suits {grid.name} best.")
    return run("pareto", grid, plans=front, convergence=progress() + progress(1, 80))


def schedule_run(grid, count=96):
    start = datetime(2026, 6, 17, tzinfo=timezone(timedelta(hours=2)))
    demand = [0.6 - 0.4 * math.cos(2 * math.pi * period / 96) for period in range(count)]
    periods = [
        Period(
            time=start + timedelta(minutes=15 * period),
            hours=0.25,
            state=int(share > 0.6001),
            loss_kw=100 * share**2,
            given_loss_kw=140 * share**2,
            vmin_pu=1 - 0.045 * share,
            vmax_pu=1.02 - 0.02 * share,
            max_loading_percent=80 * share,
            feasible=True,
            sops=[sop("T2", share)],
            verification=VERIFIED if period < 3 else None,
        )
        for period, share in enumerate(demand)
    ]
    events = [
        Event(period=number, steps=exchange("T1", "L8") if period.state else exchange("L8", "T1"))
        for number, period in enumerate(periods)
        if number and period.state != periods[number - 1].state
    ]
    schedule = Schedule(
        states=[grid.open_ids, plan(grid, 0).open],
        periods=periods,
        events=events,
        energy_loss_kwh=1000,
        given_energy_loss_kwh=1400,
        switch_ops=2 * len(events),
        feasible=True,
    )
    return run("schedule", grid, schedule=schedule)


def compare_run(grid):
    floors_kw = {"pso": 120, "default": 100, grid.name: 110}
    trials, convergence, standings = [], [], []
    for label, floor_kw in floors_kw.items():
        for seed in range(4):
            convergence += progress(len(trials), floor_kw + 2 * seed)
            figures = {"loss_kw": convergence[-1].loss_kw, "evaluations": 600, "seconds": 1}
            trials.append(Trial(trial=len(trials), label=label, seed=seed, feasible=True, **figures))
        losses = dict.fromkeys(("best_kw", "mean_kw", "worst_kw"), floor_kw + 4)
        ranks = {"mean_rank": floor_kw / 10 - 9, "friedman_p": 0.018, "feasible_trials": 4}
        standings.append(Standing(label=label, deviation_kw=2, mean_seconds=1, **losses, **ranks))
    return run("compare", grid, trials=trials, standings=standings, convergence=convergence)


def failed_run(grid):
    error = Finding(severity="error", code="bad", cause=f"{grid.name} has no source.", fix="Name one.")
    return run("plan", grid, "failed", given=None, findings=[error])


def unread_run(grid):
    return failed_run(grid).model_copy(update={"feeder": None})


KINDS = (plan_run, infeasible_run, pareto_run, schedule_run, compare_run, failed_run, unread_run)
