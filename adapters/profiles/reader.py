"""Reads a file of profiles and binds it to a feeder."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from adapters.profiles.files import TABLE, open_sheet
from adapters.profiles.layout import find_layout
from adapters.profiles.matching import Drivers, Source, match_series, sources_in_use
from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet
from adapters.profiles.timeline import Timeline, build_timeline
from schemas.feeder import Feeder, Injection
from schemas.findings import Finding
from schemas.profiles import Profiles
from schemas.reading import InputSettings
from schemas.wording import first_few

LARGEST_LIKELY_FACTOR = 10.0
_ONES = 0


def read_profiles(
    path: Path, feeder: Feeder, settings: InputSettings
) -> tuple[Profiles, tuple[Finding, ...]]:
    """The profiles in a file, with what there is to say about them."""
    remarks = Remarks(str(path))
    sheet = open_sheet(path, settings, remarks)
    layout = find_layout(sheet, settings.units.get(TABLE, {}), remarks)
    drivers = match_series(layout.series, feeder, remarks)
    sources = sources_in_use(drivers)
    if not sources:
        remarks.stop_on_error()
    sheet = sheet.with_decimal(settings.decimal, {source.series.column for source in sources})
    cells = {source: _cells(source, sheet, remarks) for source in sources}
    timeline = build_timeline(sheet, layout, [source.series for source in sources], settings, remarks)
    values = {source: _per_period(source, cells[source], timeline) for source in sources}
    elements = (*feeder.loads, *feeder.generators)
    _note_unlikely(values, elements, drivers, remarks)
    return _bind(timeline, values, elements, drivers), remarks.findings()


def _cells(source: Source, sheet: Sheet, remarks: Remarks) -> NDArray[np.float64]:
    percent = np.nan if _is_absolute(source) else 0.01 / source.quantity.scale
    return sheet.numbers(source.series.column, source.series.places, remarks, percent)


def _per_period(source: Source, cells: NDArray[np.float64], timeline: Timeline) -> NDArray[np.float64]:
    rows, row_hours = timeline.holding(source.series)
    values = cells[rows] * source.quantity.scale
    return values / row_hours if source.quantity.kind == "energy" else values


def _bind(
    timeline: Timeline,
    values: dict[Source, NDArray[np.float64]],
    elements: tuple[Injection, ...],
    drivers: list[Drivers],
) -> Profiles:
    numbers: dict[Source | None, int] = {None: _ONES, **{source: n for n, source in enumerate(values, 1)}}
    p_scales, q_series, q_scales = [], [], []
    for element, each in zip(elements, drivers, strict=True):
        p_scales.append(1.0 if _is_absolute(each.p) else element.p_kw)
        q_source, q_scale = _reactive(element, each.q)
        q_series.append(numbers[q_source])
        q_scales.append(q_scale)
    return Profiles(
        times=timeline.times,
        hours=timeline.hours,
        values=np.column_stack([np.ones(len(timeline.times)), *values.values()]),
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


def _note_unlikely(
    values: dict[Source, NDArray[np.float64]],
    elements: tuple[Injection, ...],
    drivers: list[Drivers],
    remarks: Remarks,
) -> None:
    """Warns of the two slips that still give numbers: power taken for factors, and a reversed sign."""
    large = [
        source.series.title
        for source, series in values.items()
        if not _is_absolute(source) and source.quantity.part != "q" and series.max() > LARGEST_LIKELY_FACTOR
    ]
    if large:
        cause = f"Read as factors, {first_few(large)} multiply power by more than {LARGEST_LIKELY_FACTOR:g}."
        fix = f"If they are power or percentages, say so, as in '{large[0]} [kW]' or '{large[0]} [%]'."
        remarks.add("warning", "large_factor", cause, fix)
    negative = {source for source, series in values.items() if series.min() < 0 and series.max() <= 0}
    reversed_sign = {
        each.p.series.title: None
        for element, each in zip(elements, drivers, strict=True)
        if each.p in negative and each.p is not None and _is_absolute(each.p) and element.p_kw > 0
    }
    if reversed_sign:
        cause = (
            f"The power of {first_few(list(reversed_sign))} is never positive, though it is in the feeder."
        )
        remarks.add("warning", "reversed_sign", cause, "Give both load and generation as positive.")
