"""Matches the series of a file to the profiles, loads and generators of a feeder."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from adapters.profiles.labels import FACTOR, KEY_HEADINGS, Label, Quantity
from adapters.profiles.layout import Series
from adapters.profiles.remarks import Remarks
from adapters.tables.text import folded, plain
from schemas.feeder import Feeder, Injection, Load
from schemas.wording import first_few

Target = str | int
"""A profile by its name, or an element by its place among the loads and then the generators."""


class Source(NamedTuple):
    """A series, and what it measures."""

    series: Series
    quantity: Quantity


@dataclass(frozen=True)
class Drivers:
    """What one element's active and reactive power follow."""

    p: Source | None
    q: Source | None


def match_series(all_series: list[Series], feeder: Feeder, remarks: Remarks) -> list[Drivers]:
    """The drivers of each load and then each generator."""
    elements = (*feeder.loads, *feeder.generators)
    sources = _claim(all_series, _Directory(elements, remarks), remarks)
    lacking: dict[str, list[str]] = defaultdict(list)
    drivers = [_drivers_of(place, element, sources, lacking) for place, element in enumerate(elements)]
    for profile, users in lacking.items():
        cause = f"The profile '{profile}', named by {first_few(users)}, is not in the file."
        fix = (
            f"Add it, or correct its name. The file has {first_few([s.title for s in all_series]) or 'none'}."
        )
        remarks.add("error", "missing_profile", cause, fix)
    _note_leftovers(all_series, elements, drivers, remarks)
    return drivers


def sources_in_use(drivers: Iterable[Drivers]) -> list[Source]:
    return list(dict.fromkeys(source for each in drivers for source in (each.p, each.q) if source))


def _describe(element: Injection) -> str:
    return f"{'load' if isinstance(element, Load) else 'generator'}:{element.id}"


class _Directory:
    """Looks a label up among profile names, then ids, then equipment names; in any letter case at last."""

    def __init__(self, elements: tuple[Injection, ...], remarks: Remarks) -> None:
        self.elements, self.remarks = elements, remarks
        self.entries: dict[tuple[str, bool, str], dict[Target, None]] = defaultdict(dict)
        for place, element in enumerate(elements):
            for profile in filter(None, (element.profile, element.q_profile)):
                self._enter("profile", profile, profile)
            self._enter("id", element.id, place)
            if element.name:
                self._enter("name", element.name, place)

    def _enter(self, field: str, text: str, target: Target) -> None:
        self.entries[field, True, text][target] = None
        self.entries[field, False, folded(text)][target] = None

    def find(self, series: Series) -> tuple[Target, Quantity] | None:
        """Whose the series is, and what it measures."""
        readings = list(series.label.readings())
        for label in readings:
            for exact in (True, False):
                if targets := self._targets(label, exact):
                    self._require_one(series, targets)
                    return targets[0], label.quantity or FACTOR
        if any(self._targets(label._replace(quantity=None), exact=True) for label in readings):
            cause = f"'{series.title}' gives power for a profile, but a profile holds factors."
            fix = "Divide it by the power in the feeder, or give power for each load or generator by its id."
            self.remarks.add("error", "power_for_profile", cause, fix)
        return None

    def _targets(self, label: Label, exact: bool) -> list[Target]:
        text = label.name if exact else folded(label.name)
        for field in ("profile", "id", "name"):
            if targets := [t for t in self.entries.get((field, exact, text), ()) if self._fits(t, label)]:
                return targets
        return []

    def _fits(self, target: Target, label: Label) -> bool:
        if isinstance(target, str):
            return label.owner in (None, "profile") and (label.quantity or FACTOR).kind == "factor"
        table = "load" if isinstance(self.elements[target], Load) else "generator"
        return label.owner in (None, "element", table)

    def _require_one(self, series: Series, targets: list[Target]) -> None:
        if len(targets) > 1:
            names = [each if isinstance(each, str) else _describe(self.elements[each]) for each in targets]
            cause = f"'{series.title}' fits more than one: {first_few(names)}."
            self.remarks.add("error", "ambiguous_series", cause, f"Say which, as in '{names[0]}'.")


def _claim(
    all_series: list[Series], directory: _Directory, remarks: Remarks
) -> dict[tuple[Target, str], Source]:
    """The source for each target and part of its power."""
    matches = [(series, *found) for series in all_series if (found := directory.find(series))]
    sources: dict[tuple[Target, str], Source] = {}
    for series, target, quantity in matches:
        first = sources.setdefault((target, quantity.part), Source(series, quantity)).series
        if first is not series:
            cause = f"'{first.title}' and '{series.title}' give the same quantity for the same thing."
            remarks.add("error", "repeated_series", cause, "Delete or rename one of them.")
    return sources


def _drivers_of(
    place: int, element: Injection, sources: dict[tuple[Target, str], Source], lacking: dict[str, list[str]]
) -> Drivers:
    def source_of(target: Target | None, part: str) -> Source | None:
        return None if target is None else sources.get((target, part)) or sources.get((target, "both"))

    own_p = source_of(place, "p")
    p = own_p or source_of(element.profile, "p")
    q = source_of(place, "q") or source_of(element.q_profile, "q")
    if q is None and own_p is None:
        q = source_of(element.profile, "q")
    if element.in_service and own_p is None:
        for profile, source in ((element.profile, p), (element.q_profile, q)):
            if profile and source is None and element.id not in lacking[profile][-1:]:
                lacking[profile].append(element.id)
    return Drivers(p, q or p)


def _note_leftovers(
    all_series: list[Series], elements: tuple[Injection, ...], drivers: list[Drivers], remarks: Remarks
) -> None:
    used = {source.series for source in sources_in_use(drivers)}
    unused = [series.title for series in all_series if series not in used]
    if not used:
        cause = (
            f"Nothing in the file belongs to a load or generator of the feeder. It has {first_few(unused)}."
        )
        fix = "Head each column with a profile's name or an element's id, or use the columns time, id, value."
        others = [title for title in unused if plain(title) not in KEY_HEADINGS]
        if 0 < len(others) < len(unused):
            cause = f"The rows name their series, but no column is known to hold values: {first_few(others)}."
            fix = "Head one p_kw, kWh or factor, or map it under [input.columns.profiles] in the study."
        remarks.add("error", "no_series", cause if unused else "The file has times, but no series.", fix)
        return
    if unused:
        cause = f"No load or generator follows {first_few(unused)}."
        remarks.add(
            "warning", "unused_series", cause, "If one should, give the series its profile name or id."
        )
    constant = [
        _describe(element)
        for element, each in zip(elements, drivers, strict=True)
        if element.in_service and each.p is None and (element.p_kw or (element.q_kvar and each.q is None))
    ]
    if constant:
        cause = f"These have no series, and keep the feeder's power in every period: {first_few(constant)}."
        remarks.add("warning", "constant_power", cause, "To vary one, name its profile or add a series.")
