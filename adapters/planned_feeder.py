"""The feeder as it stands once a plan has been carried out."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TypeVar

from schemas.feeder import Branch, Feeder, Generator, Shunt, Switch, Transformer
from schemas.plan import ControlState, Plan, Sop, terminal_id
from schemas.run import Run
from schemas.study import Study

Part = TypeVar("Part", Branch, Switch)
Conductor = TypeVar("Conductor", Branch, Transformer)
Stepped = TypeVar("Stepped", Transformer, Shunt)


def feeder_in_period(run: Run, plan: Plan) -> Feeder:
    """A run's feeder, with the load and generation for which the plan's set-points hold."""
    assert run.feeder is not None
    if plan.period is None:
        return run.feeder
    from adapters.profiles import ATTACHMENT, profiles_from_parquet

    return profiles_from_parquet(run.attachments[ATTACHMENT]).snapshot(run.feeder, plan.period)


def apply_plan(feeder: Feeder, study: Study, plan: Plan) -> Feeder:
    """The feeder with the plan's switch states and controls, and each SOP as two generators."""
    return apply_state(apply_controls(feeder, plan.controls), study, plan.open, plan.sops)


def apply_controls(feeder: Feeder, controls: Sequence[ControlState]) -> Feeder:
    """The feeder with its taps, banks and generators' reactive power where they have settled."""
    positions = {(each.kind, each.element): each.position for each in controls if each.position is not None}
    q_kvar = {each.element: each.q_kvar for each in controls if each.q_kvar is not None}
    tables = {
        "transformers": (
            at_position(t, positions.get(("tap", t.id), t.position)) for t in feeder.transformers
        ),
        "shunts": (at_position(s, positions.get(("shunt", s.id), s.position)) for s in feeder.shunts),
        "generators": (
            unit.model_copy(update={"q_kvar": q_kvar[unit.id]}) if unit.id in q_kvar else unit
            for unit in feeder.generators
        ),
    }
    return feeder.model_copy(update={name: tuple(parts) for name, parts in tables.items()})


def at_position(part: Stepped, position: float) -> Stepped:
    """A transformer at another tap position, or a bank with another number of sections in service."""
    steps = position - part.position
    if not steps:
        return part
    if isinstance(part, Shunt):
        changes = {"p_kw": part.p_kw + steps * part.step_kw, "q_kvar": part.q_kvar + steps * part.step_kvar}
    else:
        ratio = f"{part.tap_side}_tap_ratio"
        changes = {ratio: getattr(part, ratio) + steps * part.tap_step_percent / 100}
    return part.model_copy(update=changes | {"position": position})


def reinforced(feeder: Feeder, added_circuits: Mapping[str, int]) -> Feeder:
    """The feeder with so many more conductors beside these branches, each of the branch's own type."""

    def widened(branch: Branch) -> Branch:
        count = 1 + added_circuits[branch.id]
        series = {"r_ohm": branch.r_ohm / count, "x_ohm": branch.x_ohm / count}
        shunt = {"b_us": branch.b_us * count, "g_us": branch.g_us * count}
        return branch.model_copy(
            update=series | shunt | {"max_i_a": branch.max_i_a and branch.max_i_a * count}
        )

    branches = (widened(each) if each.id in added_circuits else each for each in feeder.branches)
    return feeder.model_copy(update={"branches": tuple(branches)})


def apply_state(feeder: Feeder, study: Study, open_ids: Iterable[str], sops: Sequence[Sop] = ()) -> Feeder:
    """The feeder with just these switches open.

    Each SOP adds two generators at the end of the table: its `from` terminal, then its `to` terminal.
    A terminal that feeds the loose end of a conductor gets a bus of its own, also at the end of its table.
    """
    opened = set(open_ids)
    feeder = feeder.model_copy(
        update={
            "branches": _switched(feeder.branches, opened),
            "switches": _switched(feeder.switches, opened),
        }
    )
    for sop in sops:
        feeder = _install(feeder, sop, keeps_conductor=study.sop_model == "physical")
    return feeder


def unused_id(wanted: str, taken: Collection[str]) -> str:
    """`wanted`, lengthened until it is none of `taken`."""
    while wanted in taken:
        wanted += "'"
    return wanted


def _switched(parts: tuple[Part, ...], opened: set[str]) -> tuple[Part, ...]:
    return tuple(
        part.model_copy(update={"closed": not part.closed})
        if part.in_service and part.closed == (part.id in opened)
        else part
        for part in parts
    )


def _install(feeder: Feeder, sop: Sop, *, keeps_conductor: bool) -> Feeder:
    """The site is locked as well, so that a later plan cannot short the converter."""
    parts: tuple[Branch | Switch, ...] = (*feeder.branches, *feeder.switches)
    site = next(part for part in parts if part.id == sop.site)
    if isinstance(site, Switch):
        from_bus, to_bus = site.bus, site.to_bus
        if to_bus is None:
            feeder, to_bus = _loosen(feeder, sop.site, str(site.element), site.bus)
        changes = {"bus": from_bus, "to_bus": to_bus, "element": None, "switchable": False}
        feeder = feeder.model_copy(update={"switches": _changed(feeder.switches, sop.site, changes)})
    else:
        from_bus, to_bus = site.from_bus, site.to_bus
        if keeps_conductor:
            host = from_bus if sop.end == "from" else to_bus
            feeder, loose = _loosen(feeder, sop.site, sop.site, host)
            from_bus, to_bus = (host, loose) if sop.end == "from" else (loose, host)
        changes = {"closed": keeps_conductor, "switchable": False}
        feeder = feeder.model_copy(update={"branches": _changed(feeder.branches, sop.site, changes)})
    return _add_terminals(feeder, sop, from_bus, to_bus)


def _changed(parts: tuple[Part, ...], part_id: str, changes: dict) -> tuple[Part, ...]:
    return tuple(part.model_copy(update=changes) if part.id == part_id else part for part in parts)


def _loosen(feeder: Feeder, site: str, element: str, bus_id: str) -> tuple[Feeder, str]:
    """Move the end of `element` from its bus to a new one, along with the switches at that end."""
    loose = unused_id(terminal_id(site), {bus.id for bus in feeder.buses})
    bus = next(bus for bus in feeder.buses if bus.id == bus_id)

    def moved(conductors: tuple[Conductor, ...]) -> tuple[Conductor, ...]:
        return tuple(
            part.model_copy(update={"from_bus" if part.from_bus == bus_id else "to_bus": loose})
            if part.id == element
            else part
            for part in conductors
        )

    switches = tuple(
        switch.model_copy(update={"bus": loose})
        if (switch.element, switch.bus) == (element, bus_id)
        else switch
        for switch in feeder.switches
    )
    tables = {
        "buses": (*feeder.buses, bus.model_copy(update={"id": loose, "name": f"SOP {site}, loose end"})),
        "branches": moved(feeder.branches),
        "transformers": moved(feeder.transformers),
        "switches": switches,
    }
    return feeder.model_copy(update=tables), loose


def _add_terminals(feeder: Feeder, sop: Sop, from_bus: str, to_bus: str) -> Feeder:
    taken = {generator.id for generator in feeder.generators}
    terminals = (
        Generator(
            id=unused_id(f"sop:{sop.site}:{end}", taken),
            name=f"SOP {sop.site}, {end} terminal",
            bus=bus,
            p_kw=1e3 * p_mw,
            q_kvar=1e3 * q_mvar,
        )
        for end, bus, p_mw, q_mvar in (
            ("from", from_bus, sop.p_from_mw, sop.q_from_mvar),
            ("to", to_bus, sop.p_to_mw, sop.q_to_mvar),
        )
    )
    return feeder.model_copy(update={"generators": (*feeder.generators, *terminals)})
