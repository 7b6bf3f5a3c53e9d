"""What the network shows of one state of the grid."""

from collections.abc import Sequence

from adapters.report.grid import Grid
from adapters.report.view import Colouring, Data, rounded
from adapters.summary.words import figure
from schemas.plan import Plan, Sop


def solved_state(plan: Plan, grid: Grid) -> Data:
    """Its switches and SOPs, and a value for each of `solved_colourings`."""
    buses, loading = plan.buses, loading_of(plan, grid)
    voltages = dict(zip(buses.id, buses.vm_pu, strict=True))
    faults = dict(zip(buses.id, buses.fault_current_ka, strict=False))
    return {
        "open": grid.switch_numbers(plan.open),
        "sops": sop_symbols(plan.sops, grid, with_set_points=True),
        "voltage": rounded((voltages.get(bus.id) for bus in grid.buses), 4),
        "loading": rounded((loading.get(link.part.id) for link in grid.links), 1),
        "fault": rounded((faults.get(bus.id) for bus in grid.buses), 2) if faults else None,
    }


def solved_colourings(plan: Plan, grid: Grid) -> list[Colouring]:
    """The measures of a solved state."""
    return [
        Colouring("voltage", "Voltage", "pu", 4, "buses", high_is_bad=False),
        Colouring("loading", *(("Loading", "%") if grid.rated else ("Current", "A")), 1, "links"),
        *([Colouring("fault", "Fault level", "kA", 2, "buses")] if plan.buses.fault_current_ka else []),
    ]


def loading_of(plan: Plan | None, grid: Grid) -> dict[str, float]:
    """Percent of the limit, or amperes in a grid with no limits."""
    if plan is None:
        return {}
    values = plan.branches.loading_percent if grid.rated else plan.branches.i_a
    return {id_: value for id_, value in zip(plan.branches.id, values, strict=True) if value is not None}


def sop_symbols(sops: Sequence[Sop], grid: Grid, *, with_set_points: bool) -> list[Data]:
    """Where each SOP is drawn, and what pointing at it shows."""
    return [
        {"switch": number, "lines": _describe(sop, with_set_points)}
        for sop in sops
        for number in grid.switch_numbers((sop.site,))
    ]


def _describe(sop: Sop, with_set_points: bool) -> list[str]:
    rating = f"{sop.rating_mva:g} MVA, {'installed' if sop.installed else 'new'}"
    terminals = (("From", sop.p_from_mw, sop.q_from_mvar), ("To", sop.p_to_mw, sop.q_to_mvar))
    set_points = [f"{side} side: {figure(p, 3)} MW, {figure(q, 3)} Mvar" for side, p, q in terminals]
    return [rating, *set_points] if with_set_points else [rating]
