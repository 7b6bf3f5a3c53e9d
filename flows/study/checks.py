"""Rules that a study must keep on a given feeder. Each gives all of its findings."""

from collections import Counter
from collections.abc import Iterator
from math import isclose

from schemas import Feeder, Finding, Study
from schemas.feeder import Branch, Switch
from schemas.wording import suggest

Parts = dict[str, Branch | Switch]


def check_study(study: Study, feeder: Feeder) -> tuple[Finding, ...]:
    """Everything that is wrong with a study of this feeder."""
    every_part: tuple[Branch | Switch, ...] = (*feeder.branches, *feeder.switches)
    parts = {part.id: part for part in every_part}
    return (
        *_unknown_switches(study, parts),
        *_contradictions(study),
        *_misplaced_sops(study, parts),
        *_unknown_levels(study, feeder),
        *_unknown_areas(study, feeder),
        *_empty_voltage_band(study, feeder),
        *_missing_profiles(study),
        *_idle_proof(study),
    )


def _error(code: str, setting: str, cause: str, fix: str, element: str | None = None) -> Finding:
    return Finding(severity="error", code=code, column=setting, cause=cause, fix=fix, element=element)


def _named_switches(study: Study) -> dict[str, tuple[str, ...]]:
    return {
        "scope.locked": study.scope.locked,
        "scope.operable": study.scope.operable,
        "sites.allowed": study.sites.allowed or (),
        "sites.forbidden": study.sites.forbidden,
        "sites.installed": tuple(sop.site for sop in study.sites.installed),
        "switching.never_parallel": study.switching.never_parallel,
    }


def _unknown_switches(study: Study, parts: Parts) -> Iterator[Finding]:
    for setting, ids in _named_switches(study).items():
        for id_ in ids:
            if id_ not in parts:
                cause = f"The feeder has no switch or branch with the id {id_!r}."
                yield _error("unknown_id", setting, cause, _suggest_switch(id_, parts), id_)


def _suggest_switch(word: str, parts: Parts) -> str:
    if named := [part.id for part in parts.values() if part.name == word]:
        return f"That is a name: use its id, {' or '.join(map(repr, named[:3]))}."
    if indexed := [id_ for id_ in parts if id_.partition(":")[2] == word]:
        return f"Put the table before the index: {' or '.join(map(repr, indexed))}."
    otherwise = "Use an id from the feeder's switches or branches."
    return _suggest_own_switches(word, parts) or suggest(word, parts, otherwise)


def _suggest_own_switches(conductor: str, parts: Parts) -> str | None:
    switches = [part for part in parts.values() if isinstance(part, Switch) and part.element == conductor]
    named = ", ".join(f"{switch.id!r} ({'closed' if switch.closed else 'open'})" for switch in switches)
    return f"Name one of its switches: {named}." if switches else None


def _contradictions(study: Study) -> Iterator[Finding]:
    named = _named_switches(study)
    for first, second in (("scope.locked", "scope.operable"), ("sites.allowed", "sites.forbidden")):
        for id_ in sorted(set(named[first]) & set(named[second])):
            cause = f"{id_!r} is also in {first}."
            yield _error("conflicting_settings", second, cause, "Keep it in one of the two.", id_)


def _misplaced_sops(study: Study, parts: Parts) -> Iterator[Finding]:
    for site, count in Counter(sop.site for sop in study.sites.installed).items():
        part = parts.get(site)
        if count > 1:
            cause, fix = f"{count} SOPs are installed at {site!r}.", "Name each site once."
        elif part and not part.in_service:
            cause, fix = f"{site!r} is out of service.", "Leave this SOP out, or put its site in service."
        elif part and part.closed:
            cause = f"An SOP stands in place of an open switch, but {site!r} is closed."
            fix = _suggest_own_switches(site, parts) or "Open it in the feeder, or name the right site."
        else:
            continue
        yield _error("bad_sop_site", "sites.installed", cause, fix, site)


def _unknown_levels(study: Study, feeder: Feeder) -> Iterator[Finding]:
    levels_kv = sorted({bus.vn_kv for bus in feeder.buses if bus.in_service})
    for wanted_kv in study.scope.levels_kv:
        if not any(isclose(wanted_kv, level_kv) for level_kv in levels_kv):
            fix = f"Choose from {', '.join(f'{level_kv:.10g}' for level_kv in levels_kv)}."
            yield _error("unknown_level", "scope.levels_kv", f"No bus is at {wanted_kv:g} kV.", fix)


def _unknown_areas(study: Study, feeder: Feeder) -> Iterator[Finding]:
    areas = sorted({bus.area for bus in feeder.buses if bus.area})
    for area in study.scope.areas:
        if area not in areas:
            fix = suggest(area, areas, "Use a name that the feeder's buses have as their area.")
            yield _error("unknown_area", "scope.areas", f"No bus is in the area {area!r}.", fix)


def _empty_voltage_band(study: Study, feeder: Feeder) -> Iterator[Finding]:
    bands = {bus.id: study.voltage_band_pu(bus) for bus in feeder.buses if bus.in_service}
    # A band of one value is how MATPOWER and others mark a bus that is held at that voltage.
    if empty := [id_ for id_, (low, high) in bands.items() if low > high]:
        low, high = bands[empty[0]]
        others = f" and {len(empty) - 1} more" if len(empty) > 1 else ""
        cause = f"At bus {empty[0]!r}{others}, vmin ({low:g}) lies above vmax ({high:g})."
        setting = "vmax" if study.vmax else "vmin"
        yield _error("empty_voltage_band", setting, cause, "Set both vmin and vmax.", empty[0])


def _missing_profiles(study: Study) -> Iterator[Finding]:
    if study.kind == "schedule" and study.profiles is None:
        cause = "A schedule needs load and generation over time, and the feeder has no profiles.csv."
        fix = "Name a file with --profiles, or with `profiles` in the study."
        yield _error("missing_profiles", "profiles", cause, fix)


def _idle_proof(study: Study) -> Iterator[Finding]:
    if study.prove and study.kind != "plan":
        cause = f"Nothing is proved, since only `plan` gives a proof and this study's kind is `{study.kind}`."
        fix = "Leave out `prove`, or run `hsop plan --prove`."
        yield Finding(severity="warning", code="no_bound", column="prove", cause=cause, fix=fix)
