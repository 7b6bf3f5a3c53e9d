"""The view of what follows each fault."""

from adapters.report.grid import Grid
from adapters.report.view import Colouring, Data, View, rounded
from adapters.summary.outages import (
    fault_cells,
    fault_flaws,
    fault_sentence,
    fault_table,
    load_table,
    sheet_rows,
    worst_faults_first,
)
from adapters.summary.steps import step_tone
from adapters.summary.subject import Subject
from adapters.summary.words import NOTHING, figure
from schemas.outages import Fault, Outages

_BY_FAULT = {
    "unserved_kw": Colouring("unserved_kw", "Unserved load", "kW", 1, "links"),
    "interrupted_kw": Colouring("interrupted_kw", "Interrupted load", "kW", 1, "links"),
    "ens_mwh": Colouring("ens_mwh", "Energy not supplied", "MWh a year", 3, "links"),
}
_HOURS = Colouring("hours", "Without supply", "h a year", 2, "buses")


def _data(subject: Subject[Outages], grid: Grid) -> Data:
    """The first choice is the whole grid. The script makes each fault's state when it is chosen."""
    outages, given = subject.answer, subject.run.outcome.given
    faults, by_element = worst_faults_first(outages.faults), {each.element: each for each in outages.faults}
    colourings = [
        each for name, each in _BY_FAULT.items() if name != "ens_mwh" or outages.ens_mwh is not None
    ]
    on_links = [by_element.get(link.part.id) for link in grid.links]
    whole = {
        each.key: rounded((getattr(fault, each.key, None) for fault in on_links), each.decimals)
        for each in colourings
    }
    if outages.loads:
        bus_of = {load.id: load.bus for load in grid.feeder.loads}
        hours = {bus_of[each.load]: each.hours_per_year for each in outages.loads}
        whole[_HOURS.key] = rounded((hours.get(bus.id) for bus in grid.buses), _HOURS.decimals)
        colourings.append(_HOURS)
    sheets, standing = [fault_cells(fault, grid.names) for fault in faults], set(grid.feeder.open_ids)
    rows = [row for sheet in sheets for row in sheet]
    headers = [
        header
        for row in rows[:1]
        for header in row
        if any(each[header] not in ("", NOTHING) for each in rows)
    ]
    sites = [sop.site for sop in given.sops] if given else []
    return {
        "states": [grid.unsolved_state() | whole | {"sops": _sops(grid, dict.fromkeys(sites, "Running"))}],
        "choices": ["All faults", *(grid.names.part(fault.element) for fault in faults)],
        "colourings": colourings,
        "sheet_headers": headers,
        "faults": [
            _fault_data(fault, grid, standing, sites)
            | {"sheet": [[row[each] for each in headers] for row in sheet]}
            for fault, sheet in zip(faults, sheets, strict=True)
        ],
    }


def _fault_data(fault: Fault, grid: Grid, standing: set[str], sites: list[str]) -> Data:
    moved = standing.union(fault.isolated_by).symmetric_difference({*fault.open, *fault.isolated_by})
    doing = dict.fromkeys(sites, "Stopped") | {
        sop.site: f"{'Forms a grid' if sop.forms_grid_at else 'Running'}: {figure(abs(sop.p_to_mw), 3)} MW"
        for sop in fault.sops
    }
    return {
        "link": grid.spots[fault.element].link,
        "isolated": grid.switch_numbers(fault.isolated_by),
        "moved": grid.switch_numbers(tuple(sorted(moved))),
        "unserved": [grid.bus_numbers[bus] for bus in fault.unserved_buses],
        "sops": _sops(grid, doing),
        "sentence": fault_sentence(fault, grid.names),
        "flaws": "; ".join(fault_flaws(fault, grid.names)),
        "tones": [step_tone(row.step) for row in sheet_rows(fault, {})],
    }


def _sops(grid: Grid, doing: dict[str, str]) -> list[Data]:
    return [
        {"switch": number, "lines": [text]}
        for site, text in doing.items()
        for number in grid.switch_numbers((site,))
    ]


OUTAGES = View("outages.html", ("outages.js",), _data, (worst_faults_first, fault_table, load_table))
