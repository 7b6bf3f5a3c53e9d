"""A small feeder with every kind of switch, and truthful results made without the engine."""

from datetime import UTC, datetime, timedelta

import numpy as np

from adapters.verification.checks.sheet import SET_POINTS
from adapters.verification.physics.grid import Grid, State
from adapters.verification.solve import NoSolutionError, solve_state
from schemas.economics import Economics
from schemas.feeder import Branch, Bus, Feeder, Generator, Load, Shunt, Source, Switch, Transformer
from schemas.plan import BranchResults, BusResults, ControlState, Plan, Sop, Violation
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


# The same with a tap changer, a switched bank, each generator control, and load that follows voltage.
TAP_CHANGER = {
    "target_vm_pu": 1.03,
    "dead_band_pu": 0.02,
    "tap_step_percent": 1.5,
    "min_position": -9,
    "max_position": 9,
}
CONTROLLED = RING.model_copy(
    update={
        "sources": (Source(id="grid", bus="h", short_circuit_mva=2000),),
        "transformers": (transformer("t1", **TAP_CHANGER),),
        "loads": tuple(
            load.model_copy(update={"const_z_p_percent": 40, "const_i_q_percent": 70}) for load in RING.loads
        ),
        "generators": (
            Generator(id="pv", bus="e", p_kw=400, curve_vm_pu=(0.98, 1.06), curve_q_kvar=(200, -200)),
            Generator(id="roof", bus="d", p_kw=300, curve_p_kw=(200, 400), curve_cos_phi=(1, -0.9)),
            Generator(id="chp", bus="c", p_kw=200, target_vm_pu=1.03, min_q_kvar=-150, max_q_kvar=150),
        ),
        "shunts": (
            Shunt(id="bank", bus="b", step_kvar=-200, max_position=4, target_vm_pu=1.02, dead_band_pu=0.03),
        ),
    }
)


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


def _violations(feeder, study, solved):
    bands = {bus.id: study.voltage_band_pu(bus) for bus in feeder.buses}
    for point, value in (solved.vm_pu | solved.terminal_vm_pu).items():
        low, high = bands.get(point, bands[feeder.buses[-1].id])
        if not low <= value <= high:
            kind, limit = ("undervoltage", low) if value < low else ("overvoltage", high)
            yield Violation(kind=kind, element=point, value=value, limit=limit)
    for part, percent in solved.loading_percent.items():
        if percent > 100:
            yield Violation(kind="overload", element=part, value=percent, limit=100)


def _figures(feeder, study, solved):
    """Those that plans and periods share."""
    violations = tuple(_violations(feeder, study, solved))
    internal = {bus.id for bus in feeder.buses if bus.internal}
    voltages = [
        vm_pu for point, vm_pu in (solved.vm_pu | solved.terminal_vm_pu).items() if point not in internal
    ]
    taps = (
        ControlState(kind=kind, element=part, position=at) for (kind, part), at in solved.positions.items()
    )
    units = (
        ControlState(kind="generator", element=unit, q_kvar=q) for unit, q in solved.generator_kvar.items()
    )
    return {
        "loss_kw": solved.loss_kw,
        "source_kw": solved.source_kw,
        "vmin_pu": min(voltages),
        "vmax_pu": max(voltages),
        "max_loading_percent": max(solved.loading_percent.values(), default=None),
        "feasible": not violations,
        "violations": violations,
        "controls": (*taps, *units),
    }


def true_steps(feeder, study, before, moves, running=(), started=()):
    """Steps that move these switches in turn and then start SOPs. All are marked safe, rightly or not."""
    names = {part.id: part.name for part in (*feeder.branches, *feeder.switches)}
    opened, sops, steps = set(before), list(running), []
    solved = solve_state(feeder, study, opened, sops)
    had_supply, controls = set(solved.vm_pu), _figures(feeder, study, solved)["controls"]
    moved = {move for move in moves if moves.count(move) % 2}
    lasting_loops = solve_state(feeder, study, opened ^ moved, sops).loops
    for move in (*moves, *started):
        if isinstance(move, Sop):
            sops.append(move)
            fields = {"action": "start_sop", "switch": move.site, **move.model_dump(include=set(SET_POINTS))}
        else:
            fields = {"action": "close" if move in opened else "open", "switch": move}
            opened ^= {move}
        earlier, solved = solved, solve_state(feeder, study, opened, sops, controls)
        if not isinstance(move, Sop):
            fields["switch_current_a"] = (earlier if move in opened else solved).i_a.get(move, 0.0)
        figures, lost = _figures(feeder, study, solved), sorted(had_supply - solved.vm_pu.keys())
        loop_closed = solved.loops > lasting_loops
        level_ka = [
            solved.fault_current_ka.get(b.id) for b in feeder.buses if b.vn_kv == feeder.buses[-1].vn_kv
        ]
        step = Step(
            name=names.get(fields["switch"]),
            loop_closed=loop_closed,
            interrupted_buses=lost,
            interrupted_kw=sum(load.p_kw for load in feeder.loads if load.bus in lost),
            fault_current_ka=max(filter(None, level_ka), default=None) if loop_closed else None,
            may_stop=figures["feasible"] and not lost and not loop_closed,
            **{name: figures[name] for name in ("loss_kw", "vmin_pu", "max_loading_percent")},
            **fields,
        )
        steps.append(step)
    return tuple(steps)


def _closings_first(before, after):
    return [*sorted(set(before) - set(after)), *sorted(set(after) - set(before))]


def _branch_results(feeder, study, state):
    grid = Grid(feeder, study)
    flows = grid.solve(state)
    edges = np.flatnonzero(flows.circuit.layout.live)
    return BranchResults(
        id=[grid.wiring.parts[edge].id for edge in edges],
        p_from_kw=flows.power_kva[edges, 0, 0].real.tolist(),
        q_from_kvar=flows.power_kva[edges, 0, 0].imag.tolist(),
        i_a=flows.i_a[edges, 0].tolist(),
        loading_percent=np.where(
            grid.equipment.is_rated[edges], flows.loading_percent[edges, 0], None
        ).tolist(),
        loss_kw=flows.edge_loss_kw[edges, 0].tolist(),
    )


def true_state(feeder, study, open_ids, sops=()):
    """A solved state whose figures are right, whether or not it is allowed."""
    solved = solve_state(feeder, study, open_ids, sops)
    figures = _figures(feeder, study, solved)
    return Plan(
        open=open_ids,
        sops=sops,
        converter_loss_kw=solved.converter_loss_kw,
        load_kw=solved.load_kw + solved.shunt_kw,
        generation_kw=solved.generation_kw,
        switch_ops=len(set(open_ids) ^ set(feeder.open_ids)),
        loops=solved.loops,
        buses=BusResults(
            id=solved.vm_pu.keys(),
            vm_pu=solved.vm_pu.values(),
            va_degree=solved.va_degree.values(),
            fault_current_ka=solved.fault_current_ka.values(),
        ),
        branches=_branch_results(feeder, study, State.of(open_ids, sops, figures["controls"], None)),
        **figures,
    )


def true_plan(feeder, study, open_ids, sops=(), moves=None):
    """The same as a run's answer: with steps, which by default close first, and money at default prices."""
    state = true_state(feeder, study, open_ids, sops)
    moves = _closings_first(feeder.open_ids, open_ids) if moves is None else moves
    try:
        steps = true_steps(feeder, study, feeder.open_ids, moves, started=sops)
    except NoSolutionError:
        steps = ()
    kva, annuity = sum(1e3 * each.rating_mva for each in sops), 0.065 / (1 - 1.065**-15)
    money = Economics(
        capital_cost=142.8 * kva,
        energy_loss_kwh_per_year=3000 * state.loss_kw,
        yearly_cost=(yearly_cost := (142.8 * annuity + 2.8) * kva + 300 * state.loss_kw),
        present_cost=yearly_cost / annuity,
    )
    return state.model_copy(update={"steps": steps, "economics": money, "recommended": True})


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
    known, periods, events = {}, [], []
    for index, state in enumerate(sequence):
        then, key = profiles.snapshot(feeder, index), (state, *profiles.values[index])
        if key not in known:
            solved, given = (
                solve_state(then, study, states[state], sops),
                solve_state(then, study, feeder.open_ids),
            )
            known[key] = _figures(then, study, solved) | {"given_loss_kw": given.loss_kw}
        figures = {name: value for name, value in known[key].items() if name != "violations"}
        periods.append(Period(time=profiles.times[index], hours=1, state=state, sops=sops, **figures))
        before = states[sequence[index - 1]] if index else feeder.open_ids
        moves, running, started = (
            _closings_first(before, states[state]),
            sops if index else (),
            () if index else sops,
        )
        if moves or started:
            events.append(Event(period=index, steps=true_steps(then, study, before, moves, running, started)))
    violations = (violation for figures in known.values() for violation in figures["violations"])
    worst_last = sorted(violations, key=lambda v: abs(v.value - v.limit))
    return Schedule(
        states=states,
        periods=periods,
        events=events,
        energy_loss_kwh=sum(period.loss_kw for period in periods),
        given_energy_loss_kwh=sum(period.given_loss_kw for period in periods),
        source_energy_kwh=sum(period.source_kw for period in periods),
        switch_ops=sum(step.action in ("open", "close") for event in events for step in event.steps),
        feasible=not worst_last,
        violations={(v.kind, v.element): v for v in worst_last}.values(),
        loops=solved.loops,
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
