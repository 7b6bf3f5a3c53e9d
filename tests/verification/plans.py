"""A small feeder with every kind of switch, and truthful results made without the engine."""

from datetime import UTC, datetime, timedelta
from itertools import pairwise

import numpy as np

from adapters.verification.solve import solve_state
from schemas.feeder import Branch, Bus, Feeder, Generator, Load, Shunt, Source, Switch, Transformer
from schemas.plan import BranchResults, BusResults, Plan, Sop, Violation
from schemas.profiles import Profiles
from schemas.run import Outcome, Run
from schemas.schedule import Event, Period, Schedule
from schemas.switching import Step

MIDNIGHT = datetime(2026, 1, 5, tzinfo=UTC)


def cable(name, ends, **fields):
    data = {"r_ohm": 0.8, "x_ohm": 0.5, "b_us": 150, "max_i_a": 200} | fields
    return Branch(id=name, from_bus=ends[0], to_bus=ends[1], **data)


def transformer(name, **fields):
    data = {"sn_mva": 10, "r_percent": 0.4, "x_percent": 9, "iron_loss_kw": 8, "magnetising_kvar": 5} | fields
    return Transformer(
        id=name, from_bus="h", to_bus="a", vn_from_kv=110, vn_to_kv=20, shift_degree=150, **data
    )


# Two transformers in parallel feed a-b-c and a-d-e; `tie`, `coupler` and `end` could each join the two.
RING = Feeder(
    name="ring",
    buses=[Bus(id="h", vn_kv=110), *(Bus(id=name, vn_kv=20, area="north") for name in "abcde")],
    sources=[Source(id="grid", bus="h", vm_pu=1.01)],
    transformers=[transformer("t1"), transformer("t2")],
    branches=[
        cable("ab", "ab"),
        cable("bc", "bc"),
        cable("ad", "ad", switchable=False),
        cable("de", "de", switchable=False),
        cable("tie", "ce", closed=False),
        cable("be", "be", switchable=False),
    ],
    switches=[
        Switch(id="end", bus="e", element="be", closed=False),
        Switch(id="isolator", bus="d", element="de", kind="disconnector"),
        Switch(id="coupler", bus="c", to_bus="d", closed=False, max_i_a=400),
    ],
    loads=[
        Load(id=name, bus=name, p_kw=p_kw, q_kvar=p_kw / 3)
        for name, p_kw in zip("bcde", (2e3, 1500, 300, 200), strict=True)
    ],
    generators=[Generator(id="pv", bus="e", p_kw=400)],
    shunts=[Shunt(id="capacitor", bus="b", p_kw=2, q_kvar=-300)],
)
EXCHANGED = ("bc", "end", "coupler")


def changed(feeder, table, element_id, **fields):
    """The feeder with one element changed."""
    parts = [p.model_copy(update=fields) if p.id == element_id else p for p in getattr(feeder, table)]
    return feeder.model_copy(update={table: tuple(parts)})


def sop(site, study, end="from"):
    """An SOP whose power balances."""
    p_to_mw = 0.0
    for _ in range(20):
        p_to_mw = -0.4 - study.loss_share * (0.5 + np.hypot(p_to_mw, 0.1))
    powers = {"p_from_mw": 0.4, "q_from_mvar": 0.3, "p_to_mw": p_to_mw, "q_to_mvar": 0.1}
    return Sop(site=site, end=end, rating_mva=2.5, **powers)


def steps_between(before, after):
    moves = (("close", set(before) - set(after)), ("open", set(after) - set(before)))
    return tuple(
        Step(action=action, switch=switch) for action, switches in moves for switch in sorted(switches)
    )


def _violations(feeder, study, solved):
    for bus in feeder.buses:
        low, high = study.voltage_band_pu(bus)
        if not low <= (value := solved.vm_pu.get(bus.id, low)) <= high:
            kind, limit = ("undervoltage", low) if value < low else ("overvoltage", high)
            yield Violation(kind=kind, element=bus.id, value=value, limit=limit)
    for part, percent in solved.loading_percent.items():
        if percent > 100:
            yield Violation(kind="overload", element=part, value=percent, limit=100)


def true_plan(feeder, study, open_ids, sops=()):
    """A plan whose figures are right, whether or not its state is allowed."""
    solved = solve_state(feeder, study, open_ids, sops)
    violations = tuple(_violations(feeder, study, solved))
    return Plan(
        open=open_ids,
        sops=sops,
        loss_kw=solved.loss_kw,
        converter_loss_kw=solved.converter_loss_kw,
        load_kw=solved.load_kw + solved.shunt_kw,
        generation_kw=solved.generation_kw,
        vmin_pu=min(solved.vm_pu.values()),
        vmax_pu=max(solved.vm_pu.values()),
        max_loading_percent=max(solved.loading_percent.values(), default=None),
        switch_ops=len(set(open_ids) ^ set(feeder.open_ids)),
        feasible=not violations,
        violations=violations,
        loops=solved.loops,
        buses=BusResults(
            id=solved.vm_pu.keys(), vm_pu=solved.vm_pu.values(), va_degree=solved.va_degree.values()
        ),
        branches=BranchResults(id=solved.i_a.keys(), i_a=solved.i_a.values()),
        steps=steps_between(feeder.open_ids, open_ids),
    )


def hourly_profiles(feeder, factors):
    """Profiles with a row of factors on load and on generation for each hour."""
    parts = (*feeder.loads, *feeder.generators)
    series = np.array([0] * len(feeder.loads) + [1] * len(feeder.generators))
    return Profiles(
        times=tuple(MIDNIGHT + timedelta(hours=hour) for hour in range(len(factors))),
        hours=np.ones(len(factors)),
        values=np.array(factors, dtype=float),
        p_series=series,
        q_series=series,
        p_scale_kw=np.array([part.p_kw for part in parts]),
        q_scale_kvar=np.array([part.q_kvar for part in parts]),
    )


def true_schedule(feeder, study, profiles, states, sequence, sops=()):
    """A schedule whose figures are right, in the states that `sequence` names period by period."""
    plans, periods = {}, []
    for index, state in enumerate(sequence):
        key = (state, *profiles.values[index])
        if key not in plans:
            plans[key] = true_plan(profiles.snapshot(feeder, index), study, states[state], sops)
        figures = plans[key].model_dump(include=set(Period.model_fields))
        periods.append(Period(time=profiles.times[index], hours=1, state=state, **figures))
    changes = enumerate(pairwise([feeder.open_ids, *(states[state] for state in sequence)]))
    events = [Event(period=index, steps=steps) for index, pair in changes if (steps := steps_between(*pair))]
    worst_last = sorted(
        (v for p in plans.values() for v in p.violations), key=lambda v: abs(v.value - v.limit)
    )
    return Schedule(
        states=states,
        periods=periods,
        events=events,
        energy_loss_kwh=sum(period.loss_kw for period in periods),
        switch_ops=sum(len(event.steps) for event in events),
        feasible=not worst_last,
        violations={(v.kind, v.element): v for v in worst_last}.values(),
        loops=plans[key].loops,
    )


def stored_run(feeder, study, plan, attachments=()):
    return Run(
        run_id="test",
        created_at=MIDNIGHT,
        status="done",
        study=study,
        feeder_name=feeder.name,
        feeder_path=feeder.name,
        feeder=feeder,
        outcome=Outcome(plans=[plan]),
        attachments=dict(attachments),
    )
