"""A factor from both sides: the limits hold at it, and with the same plan one breaks just above it."""

import copy
from collections.abc import Iterator, Sequence

import numpy as np

from adapters.verification.audit import Audit
from adapters.verification.checks import controls, converters, horizon, limits
from adapters.verification.checks.figures import compare
from adapters.verification.checks.short_time import RESPONSE_WIDENS
from adapters.verification.physics.circuit import NoSolutionError
from adapters.verification.physics.grid import State
from adapters.verification.physics.growth import BOUNDLESS_KW, GrownGrid
from schemas.capacity import JUST_ABOVE, CapacitySettings, Headroom
from schemas.feeder import Branch
from schemas.plan import ControlState, Plan, Sop

ROUNDING = 1e-6
SHARES_OF_TODAY = (0.25, 0.5, 0.75)


def check_headroom(
    audit: Audit, room: Headroom, subject: str, settings: CapacitySettings | None = None
) -> GrownGrid:
    """Check all but its plan, years, target and risk, and give its grid. By default all load grows."""
    settings = settings or CapacitySettings()
    audit.require(subject, _check_means(audit, room), _check_form(audit, room))
    audit.require(subject, _check_set_points(audit, room), _check_cost(audit, room))
    grid = GrownGrid(audit.grid, settings, room.reinforcements)
    growing_kw, today = grid.growing_kw(), settings.today
    added_kw = None if room.factor is None else (room.factor - today) * growing_kw
    audit.require(
        subject, compare("the power added", room.added_kw, added_kw, ROUNDING * (1 + growing_kw), "kW")
    )
    with audit.solving(subject):
        if room.ending == "always_broken":
            audit.require(subject, _check_always_broken(audit, grid, room, today))
            return grid
        factor = today if room.shown_at is None else room.shown_at
        audit.require(subject, _check_binding(audit, grid, room, factor, room.controls, binds=False))
        if room.ending == "limit":
            above = JUST_ABOVE * factor
            audit.require(subject, _check_binding(audit, grid, room, above, room.controls_above, binds=True))
        # Without SOPs nothing is set by the factor, so the way from today can be checked too.
        on_the_way = [today, (today + factor) / 2] if factor > today and not room.sops else []
        beyond = [BOUNDLESS_KW / (growing_kw or 1.0)] if room.ending == "unlimited" else []
        for each in (*([factor] if audit.profiles else []), *on_the_way, *beyond):
            doubt = horizon.doubt_about_positions(grid, "The limits in other periods and at less growth")
            audit.confirm_or_admit(subject, _check_periods(audit, grid, room, each), doubt)
    if room.ending == "no_solution":
        audit.admit("Where the power flow's solution ends was not checked, only that the limits hold before.")
    return grid


def is_state_of(plan: Plan, room: Headroom) -> bool:
    """Whether both have the same open switches and the same SOPs."""
    return plan.open == room.open and [*map(_equipment, plan.sops)] == [*map(_equipment, room.sops)]


def broken_limits(breaches: limits.Breaches, where: str) -> Iterator[str]:
    """A problem for each limit that is broken beyond doubt."""
    for (kind, element), breach in breaches.worst.items():
        if breach.certain:
            value = f"{breach.value:.7g} against {breach.limit:g}"
            yield f"{where}, pandapower finds an {kind} at {element}: {value}"


def affordable(audit: Audit) -> int:
    """The power flows that one check may solve. Settling taps takes many for each."""
    return horizon.most_settled(audit) // (4 if audit.grid.regulators else 1)


def widening(grid: GrownGrid) -> float:
    """Two solvers lie further apart where each settles the controls for itself."""
    return RESPONSE_WIDENS if grid.has_responding_generators or grid.regulators else 1


def _check_means(audit: Audit, room: Headroom) -> Iterator[str]:
    """The state is one that the study allows, by the means that its way names."""
    rules, allowed = audit.rules, audit.study.max_switch_ops
    operations = len(rules.given ^ set(room.open))
    yield from rules.check_state(room.open) if operations else ()
    yield from converters.check_sites(room.sops, room.open, rules)
    yield from limits.check_operations(room.switch_ops, operations, set(), ())
    if allowed is not None and operations > allowed:
        yield f"it takes {operations} switch operations, where {allowed} are allowed"
    if {sop.site for sop in audit.study.sites.installed} - {sop.site for sop in room.sops}:
        yield "it leaves out an SOP that is installed"
    if (
        (operations and room.way in ("given", "reinforcement"))
        or (room.way != "sops" and any(not sop.installed for sop in room.sops))
        or (room.reinforcements and not room.way.endswith("reinforcement"))
    ):
        yield f"it changes more than `{room.way}` allows"
    branches = {each.id: each for each in audit.grid.wiring.parts if isinstance(each, Branch)}
    for each in room.reinforcements:
        branch = branches.pop(each.branch, None)
        if branch is None or each.added_circuits < 1:
            yield f"there is no branch {each.branch} to reinforce"
        else:
            length_km = branch.length_km and branch.length_km * each.added_circuits
            yield from compare(f"the length laid at {branch.id}", each.length_km, length_km, ROUNDING, "km")


def _check_form(audit: Audit, room: Headroom) -> Iterator[str]:
    bounded = room.ending == "limit"
    if bounded != (room.factor is not None) or (room.ending == "no_solution") != (room.holds_at is not None):
        yield f"its factor does not go with the ending `{room.ending}`"
    if bounded != bool(room.binding) and room.ending != "always_broken":
        yield f"the limits that it names do not go with the ending `{room.ending}`"
    if any(each.out_of_reach or each.kind == "switch_ops" for each in room.binding):
        yield "it names a limit that growth cannot break"
    periods = range(len(audit.profiles.hours)) if audit.profiles else (None,)
    if room.period not in periods:
        yield f"there is no period {room.period}"


def _check_set_points(audit: Audit, room: Headroom) -> Iterator[str]:
    """With profiles, the same SOPs have set-points in every period."""
    yield from converters.check_set_points((*room.sops, *room.set_points), audit.study)
    periods = len(audit.profiles.hours) if audit.profiles else 0
    listed = [(each.period, *_equipment(each)) for each in room.set_points]
    if listed != [(period, *_equipment(sop)) for period in range(periods) for sop in room.sops]:
        yield "its SOPs do not have set-points for every period"
    elif periods and any(dict(sop).items() - dict(then).items() for sop, then in _beside_own_period(room)):
        yield "its SOPs' set-points are not those of its period"


def _beside_own_period(room: Headroom) -> Iterator[tuple[Sop, Sop]]:
    return zip(room.sops, _sops_in(room, room.period or 0), strict=True)


def _equipment(sop: Sop) -> tuple[str, str, float, bool]:
    return sop.site, sop.end, sop.rating_mva, sop.installed


def _sops_in(room: Headroom, period: int) -> Sequence[Sop]:
    count = len(room.sops)
    return room.set_points[period * count : (period + 1) * count] or room.sops


def _check_cost(audit: Audit, room: Headroom) -> Iterator[str]:
    prices, new_kva = (
        audit.study.economics,
        sum(1e3 * sop.rating_mva for sop in room.sops if not sop.installed),
    )
    capital = cost = None
    if all(each.length_km is not None for each in room.reinforcements):
        laid_km = sum(each.length_km or 0.0 for each in room.reinforcements)
        capital = new_kva * prices.capital_per_kva + laid_km * prices.conductor_per_km
        years = sum((1 + prices.discount_rate) ** -(1 + year) for year in range(prices.life_years))
        cost = capital + years * new_kva * prices.upkeep_per_kva_year + room.switch_ops * prices.cost_per_op
    for what, own, theirs in ("the capital cost", room.capital_cost, capital), ("the cost", room.cost, cost):
        yield from compare(what, own, theirs, ROUNDING * (1 + (theirs or 0)), prices.currency)


def _check_binding(
    audit: Audit,
    grid: GrownGrid,
    room: Headroom,
    factor: float,
    settled: Sequence[ControlState],
    *,
    binds: bool,
) -> Iterator[str]:
    """In the room's own period no limit is broken; or if it `binds`, just those that it names."""
    grid.load(grid.power_kva([room.period or 0], factor))
    state, grown = State.of(room.open, room.sops, settled, 0), copy.copy(audit)
    grown.grid = grid
    yield from controls.check_listed(grid, settled)
    flows = grid.solve(state, confirm=True)
    yield from controls.check_settled(grown, state, flows)
    breaches = limits.find_breaches(grid, flows)
    if binds:
        yield from limits.check_reported(breaches.worst, room.binding)
        yield from limits.check_real(breaches.worst, room.binding)
    else:
        yield from broken_limits(breaches, f"at a factor of {factor:g}")


def _check_periods(audit: Audit, grid: GrownGrid, room: Headroom, factor: float) -> Iterator[str]:
    periods, most = np.arange(grid.periods), max(affordable(audit) // 4, 24)
    if len(periods) > most:
        audit.admit(f"Limits after growth were checked in {most:,} of {len(periods):,} periods.")
        near = np.abs(periods - (room.period or 0)).argsort(kind="stable")
        drawn = np.random.default_rng(0).choice(near[most // 2 :], most - most // 2, replace=False)
        periods = np.append(near[: most // 2], drawn)
    sops = [_sops_in(room, period) for period in periods.tolist()]
    for _, flows in grid.solve_rows(room.open, grid.power_kva(periods.tolist(), factor), sops):
        breaches = limits.find_breaches(grid, flows, widen=widening(grid))
        yield from broken_limits(breaches, f"at a factor of {factor:g}")


def _check_always_broken(audit: Audit, grid: GrownGrid, room: Headroom, today: float) -> Iterator[str]:
    """The limits that it names are broken today, and less power does not mend them all."""
    if room.binding:
        yield from _check_binding(audit, grid, room, today, room.controls, binds=True)
    for factor in (today * share for share in SHARES_OF_TODAY if not (room.sops or audit.profiles)):
        try:
            [(_, flows)] = grid.solve_rows(room.open, grid.power_kva([0], factor))
        except NoSolutionError:
            continue
        if not (grid.regulators or limits.find_breaches(grid, flows).possible.any()):
            yield f"it is said to break a limit at any factor, but keeps them all at {factor:g}"
