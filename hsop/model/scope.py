"""Which switches a study may move, where it may put SOPs, and what must have supply."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hsop.model import topology
from hsop.model.arrays import Array
from hsop.model.graphs import count_loops, groups, on_loops, spanning_edges, ties_to_root
from hsop.model.network import KW_PER_MW, Network, Part
from hsop.model.topology import named_edges
from hsop.model.work_zones import held_for_work
from schemas.feeder import Branch, Element, Switch, Transformer
from schemas.findings import Finding, InputError
from schemas.study import ScopeSettings, Study
from schemas.wording import first_few

_REASONS_TO_HOLD = {
    "held_for_work": ("Switches at parts that are earthed or tagged out stay as they are", None),
    "partial_phases": ("Switches at or beside equipment with fewer than three phases stay as they are", None),
    "meshed_level": (
        "Switches in levels that are operated meshed stay as they are",
        "To plan such a level as a radial one, name it under `[scope] levels_kv`.",
    ),
    "parallel_equipment": (
        "Couplers and the switches of parallel equipment stay closed",
        "To let one open, list it under `[scope] operable`.",
    ),
    "parallel_below": (
        "Switches between transformers that run in parallel on their lower side stay closed",
        "To let one open, first part the grid below it.",
    ),
}


@dataclass(frozen=True)
class Scope:
    """The freedom that a search has. Masks run over the network's edges or nodes."""

    movable: Array
    sites: Array
    infeeds: topology.Infeeds
    group: Array
    """For each node, its label once all that stays closed is merged. Group 0 holds every level's infeeds."""
    loaded: Array
    """Nodes with load or generation."""
    held: Array
    """Switches that the study lets move, but that this search leaves as they stand."""
    spare: Array
    """Nodes that are dead and unloaded as given."""
    nearest_radial: Array
    """What is closed after the fewest operations that open the grid's loops and supply all of it."""
    findings: tuple[Finding, ...]


def find_scope(network: Network, study: Study, loaded: Array, held: Array | None = None) -> Scope:
    """Apply the study and the way the grid is operated. `loaded` marks nodes with load or generation."""
    ends, closed, nodes = network.ends, network.edges["given_closed"], len(network.buses)
    held, in_work = np.zeros(len(ends), bool) if held is None else held, held_for_work(network)
    operable, findings = _operable_edges(network, study, loaded, in_work)
    movable = operable & ~held & study.reconfigure
    infeeds = topology.find_infeeds(network, movable)
    inside = infeeds.reachable[ends[:, 0]] & infeeds.reachable[ends[:, 1]]
    within_level = np.ones(len(ends), bool)
    within_level[infeeds.edges] = False

    def merged(free: Array) -> Array:
        return groups(nodes, np.vstack((ends[closed & ~free & within_level], ties_to_root(infeeds.roots))))

    movable &= inside
    on_loop = np.zeros(len(ends), bool)
    on_loop[movable] = on_loops(nodes, merged(movable)[ends[movable]])
    movable &= on_loop | ~closed
    live = topology.supplied(network, closed)
    _require_supply_at_installed_sops(network, study, live[ends].all(axis=1) & ~in_work)
    group = merged(movable)
    sites = _sites(network, study, on_loop | (operable & ~closed), inside & ~in_work, strict=not held.any())
    in_reach = topology.find_infeeds(network, operable & study.reconfigure) if held.any() else infeeds
    findings += _supply_findings(network, loaded & ~live, infeeds.reachable, in_reach.reachable)
    if loops := count_loops(nodes, group[ends[movable & closed]]):
        cause = f"The grid stands with {loops} closed loop(s) in a radially operated level. Plans open them."
        fix = "To keep a loop closed, list its switches under `[scope] locked`."
        findings.append(Finding(severity="warning", code="closed_loops", cause=cause, fix=fix))
    if study.reconfigure and not (movable | held).any():
        cause = "No switch that may move lies on a loop, so there is nothing to reconfigure."
        fix = "Check which switches are open, and the study's `[scope]`."
        findings.append(Finding(severity="warning", code="nothing_to_switch", cause=cause, fix=fix))
    switches, radial = np.flatnonzero(movable), closed.copy()
    switches = switches[np.argsort(~closed[switches], kind="stable")]
    radial[switches] = spanning_edges(nodes, group[ends[switches]])
    return Scope(movable, sites, infeeds, group, loaded, held, ~live & ~loaded, radial, tuple(findings))


def _may_move(part: Part, settings: ScopeSettings, transformers: set[str]) -> bool:
    if isinstance(part, Branch):
        return part.switchable and (part.remote or not settings.remote_only)
    if (
        not isinstance(part, Switch)
        or part.element in transformers
        or (settings.remote_only and not part.remote)
    ):
        return False
    if settings.operable_kinds is None or part.switchable is not None:
        return part.operable
    return part.kind in settings.operable_kinds


def _list(elements: Sequence[Element], chosen: Array) -> str:
    named = (elements[index] for index in np.flatnonzero(chosen).tolist())
    return first_few(
        [each.id if each.name in (None, each.id) else f"{each.name} ({each.id})" for each in named]
    )


def _count_by_level(network: Network, edges: Array) -> str:
    levels_kv, counts = np.unique(network.vn_kv[network.ends[edges, 0]], return_counts=True)
    return ", ".join(f"{count} at {kv:g} kV" for kv, count in zip(levels_kv, counts, strict=True))


def _forced_edges(network: Network, settings: ScopeSettings) -> Array:
    is_transformer = np.array([isinstance(part, Transformer) for part in network.parts], bool)
    return named_edges(network, settings.operable) & ~is_transformer


def permitted_edges(network: Network, settings: ScopeSettings, *, at_transformers: bool = False) -> Array:
    """The switches that `[scope]` lets move. Those at transformers move only after a fault."""
    ends, kv = network.ends, network.vn_kv
    transformers = set() if at_transformers else {each.id for each in network.feeder.transformers}
    permitted = np.array([_may_move(part, settings, transformers) for part in network.parts], bool)
    permitted = (permitted | _forced_edges(network, settings)) & ~named_edges(network, settings.locked)
    if settings.levels_kv:
        permitted &= np.isclose(kv[ends[:, :1]], settings.levels_kv, rtol=0.01).any(axis=1)
    if settings.areas:
        permitted &= np.array([bus.area in settings.areas for bus in network.buses])[ends].all(axis=1)
    return permitted


def _operable_edges(
    network: Network, study: Study, loaded: Array, in_work: Array
) -> tuple[Array, list[Finding]]:
    operable = permitted_edges(network, study.scope) & ~_installed_sites(network, study)
    forced = _forced_edges(network, study.scope)
    return _without_held_edges(network, study.scope, loaded, operable, forced, in_work)


def _without_held_edges(
    network: Network, settings: ScopeSettings, loaded: Array, operable: Array, forced: Array, in_work: Array
) -> tuple[Array, list[Finding]]:
    operable, findings = operable.copy(), []

    def hold(held: Array, code: str) -> None:
        if (held := held & operable).any():
            cause, fix = _REASONS_TO_HOLD[code]
            which = _count_by_level(network, held) if code == "meshed_level" else _list(network.parts, held)
            findings.append(Finding(severity="info", code=code, cause=f"{cause}: {which}.", fix=fix))
        operable[held] = False

    hold(in_work, "held_for_work")
    hold(topology.short_of_phases(network), "partial_phases")
    infeeds = topology.find_infeeds(network, operable)
    looped = topology.closed_loops(network, infeeds.roots)
    if looped.any():
        if not settings.levels_kv:
            meshed = topology.meshed_zones(network, infeeds, looped, loaded)
            hold(meshed[network.ends].any(axis=1) & ~forced, "meshed_level")
        hold(topology.parallel_equipment(network, infeeds, loaded) & ~forced, "parallel_equipment")
    hold(topology.bridged_from_below(network, infeeds, operable), "parallel_below")
    return operable, findings


def _sites(network: Network, study: Study, free: Array, inside: Array, *, strict: bool) -> Array:
    """`free` edges take an SOP by default. A study may also name an open switch that cannot move."""
    settings = study.sites
    sites = free & inside
    if settings.allowed is not None:
        allowed = named_edges(network, settings.allowed)
        sites = (
            allowed & inside & (free | ~network.edges["given_closed"]) & ~topology.short_of_phases(network)
        )
        in_vain = [each for each in settings.allowed if not (named_edges(network, [each]) & sites).any()]
        if strict and (unusable := named_edges(network, in_vain)).any():
            cause = f"No SOP can stand at {_list(network.parts, unusable)}."
            fix = "Name only switches that are open, or may open, with supply on both sides."
            raise InputError.of("unusable_site", cause, fix, column="sites.allowed")
    return sites & ~named_edges(network, settings.forbidden) & ~_installed_sites(network, study)


def _installed_sites(network: Network, study: Study) -> Array:
    edges = [network.part_edges[sop.site] for sop in study.sites.installed if sop.site in network.part_edges]
    return np.isin(np.arange(len(network.parts)), edges)


def _require_supply_at_installed_sops(network: Network, study: Study, usable: Array) -> None:
    if (stranded := _installed_sites(network, study) & ~usable).any():
        cause = f"The SOP at {_list(network.parts, stranded)} has a side with no supply, or is held for work."
        fix = "Close the switches that lead to it in the feeder, or leave it out of the study."
        raise InputError.of("unusable_site", cause, fix, column="sites.installed")


def _supply_findings(network: Network, dead: Array, supplied: Array, in_reach: Array) -> list[Finding]:
    load_kw = network.demand(network.stated_power_kva())[0].real * KW_PER_MW
    kinds = (
        (
            dead & supplied,
            "supply_restored",
            "Plans give them supply.",
            "If they are isolated for work, mark them as earthed or tagged out, or lock their switches.",
        ),
        (
            dead & in_reach & ~supplied,
            "stays_unsupplied",
            "No safe way was found to supply them within the limits, so they stay dead.",
            "To supply them all the same, widen the limits.",
        ),
        (
            dead & ~in_reach,
            "stays_unsupplied",
            "No switch that may move reaches them.",
            "Widen `[scope]` to supply them.",
        ),
    )
    return [
        Finding(
            severity="warning",
            code=code,
            cause=f"Buses {_list(network.buses, nodes)}, with "
            f"{load_kw[nodes].sum():.1f} kW, have no supply as the grid stands. {outcome}",
            fix=fix,
        )
        for nodes, code, outcome, fix in kinds
        if nodes.any()
    ]
