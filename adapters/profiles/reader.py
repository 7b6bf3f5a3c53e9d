"""Reads a file of profiles and binds it to a feeder."""

from pathlib import Path

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from adapters.profiles.files import TABLE, open_sheet
from adapters.profiles.layout import find_layout
from adapters.profiles.matching import Drivers, Source, match_series, sources_in_use
from adapters.profiles.plausibility import Doubts
from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet
from adapters.profiles.timeline import Timeline, build_timeline
from schemas.feeder import Feeder, Injection
from schemas.findings import Finding
from schemas.profiles import Profiles
from schemas.reading import InputSettings

_ONES = 0


def read_profiles(
    path: Path, feeder: Feeder, settings: InputSettings
) -> tuple[Profiles, tuple[Finding, ...]]:
    """The profiles in a file, with what there is to say about them."""
    remarks = Remarks(str(path))
    elements = (*feeder.loads, *feeder.generators)
    ids = {name for each in elements for name in (each.id, each.name, each.profile, each.q_profile) if name}
    sheet = open_sheet(path, settings, ids, remarks)
    layout = find_layout(sheet, settings.units.get(TABLE, {}), remarks)
    drivers = match_series(layout.series, feeder, remarks)
    sources = sources_in_use(drivers)
    if not sources:
        remarks.stop_on_error()
    sheet = sheet.with_decimal(settings.decimal, {source.series.column for source in sources})
    # Parsing every cell first lets one error list the faults of both numbers and times.
    cells = _cells(sources, sheet, remarks)
    timeline = build_timeline(sheet, layout, [source.series for source in sources], settings, remarks)
    del sheet
    pa.default_memory_pool().release_unused()
    follower = {
        source: element
        for element, each in zip(elements, drivers, strict=True)
        for source in (each.q, each.p)
    }
    doubts = Doubts(float(timeline.hours.sum()))
    values = np.ones((len(timeline.times), 1 + len(sources)))
    for number, source in enumerate(sources, 1):
        values[:, number] = series = _per_period(source, cells[source], timeline)
        doubts.weigh(source, cells[source], series, follower[source])
    doubts.report(remarks)
    return _bind(timeline, values, sources, elements, drivers), remarks.findings()


def _cells(sources: list[Source], sheet: Sheet, remarks: Remarks) -> dict[Source, NDArray[np.float64]]:
    """They share one array: the system takes a large one back when it is freed, but not many small ones."""
    ends = np.cumsum([len(source.series.places) for source in sources])
    cells = dict(zip(sources, np.split(np.empty(ends[-1]), ends[:-1]), strict=True))
    for source, numbers in cells.items():
        percent = np.nan if _is_absolute(source) else 0.01 / source.quantity.scale
        numbers[:] = sheet.numbers(source.series.column, source.series.places, remarks, percent)
    return cells


def _per_period(source: Source, cells: NDArray[np.float64], timeline: Timeline) -> NDArray[np.float64]:
    rows, row_hours = timeline.holding(source.series)
    values = cells[rows] * source.quantity.scale
    return values / row_hours if source.quantity.kind == "energy" else values


def _bind(
    timeline: Timeline,
    values: NDArray[np.float64],
    sources: list[Source],
    elements: tuple[Injection, ...],
    drivers: list[Drivers],
) -> Profiles:
    numbers: dict[Source | None, int] = {None: _ONES, **{source: n for n, source in enumerate(sources, 1)}}
    p_scales, q_series, q_scales = [], [], []
    for element, each in zip(elements, drivers, strict=True):
        p_scales.append(1.0 if _is_absolute(each.p) else element.p_kw)
        q_source, q_scale = _reactive(element, each.q)
        q_series.append(numbers[q_source])
        q_scales.append(q_scale)
    return Profiles(
        times=timeline.times,
        hours=timeline.hours,
        values=values,
        p_series=np.array([numbers[each.p] for each in drivers], dtype=np.int64),
        q_series=np.array(q_series, dtype=np.int64),
        p_scale_kw=np.array(p_scales, dtype=np.float64),
        q_scale_kvar=np.array(q_scales, dtype=np.float64),
    )


def _is_absolute(source: Source | None) -> bool:
    return source is not None and source.quantity.kind != "factor"


def _reactive(element: Injection, source: Source | None) -> tuple[Source | None, float]:
    """The series and scale of reactive power. Where only active power is given, the power factor stays."""
    if source is None or not _is_absolute(source):
        return source, element.q_kvar
    if source.quantity.part == "q":
        return source, 1.0
    return (source, element.q_kvar / element.p_kw) if element.p_kw else (None, element.q_kvar)
