"""The reliability indices, and how a plan changes them."""

from collections.abc import Mapping

from adapters.summary.blocks import Line, Table, Verdict
from adapters.summary.words import count, figure
from schemas import Plan, Study
from schemas.reliability import Indices

_INDICES = {
    "saifi": ("SAIFI", "interruptions a year", 3),
    "saidi_h": ("SAIDI", "h a year", 2),
    "caidi_h": ("CAIDI", "h", 2),
    "ens_mwh": ("Energy not supplied", "MWh a year", 3),
}


def indices_table(columns: Mapping[str, Indices]) -> Table:
    """A column for each state. It has no rows without failure data."""
    rows = [
        [f"{title}, {unit}", *(figure(getattr(each, name), decimals) for each in columns.values())]
        for name, (title, unit, decimals) in _INDICES.items()
        if any(getattr(each, name) is not None for each in columns.values())
    ]
    return Table(["", *(f">{title}" for title in columns)], rows)


def indices_sentence(after: Indices, before: Indices | None = None) -> str:
    """The indices that are known, each with its change if it has one."""
    parts: list[str] = []
    for name, (title, unit, decimals) in _INDICES.items():
        if getattr(after, name) is not None:
            now, then = (figure(getattr(each or after, name), decimals) for each in (after, before))
            moves = "is" if now == then else f"goes from {then} to"
            parts.append(f"{title if title.isupper() or not parts else title.lower()} {moves} {now} {unit}")
    return f"{', '.join(parts)}." if parts else ""


def reliability_verdict(plan: Plan, given: Plan | None, study: Study) -> Verdict:
    """How a plan fares after faults, beside the grid as it stands. One that fares worse gets a warning."""
    after, before = plan.reliability, given.reliability if given else None
    if after is None:
        return Verdict()
    now, then = figure(after.unserved_kw), figure((before or after).unserved_kw)
    unserved = (
        f"With up to {count(study.outages.resupply_ops, 'operation')} after each fault, the load left "
        f"unserved over all faults {'is' if now == then else f'goes from {then} to'} {now} kW."
    )
    lines = [Line(text) for text in (indices_sentence(after, before), unserved) if text]
    worse = [
        title if title.isupper() else title.lower()
        for name, (title, _, decimals) in _INDICES.items()
        if before
        and name != "caidi_h"
        and round(getattr(after, name) or 0, decimals) > round(getattr(before, name) or 0, decimals)
    ]
    warnings = (
        [Line(f"This plan makes reliability worse: it raises {', '.join(worse)}.", "warning")]
        if worse
        else []
    )
    return Verdict(warnings=warnings, gain=lines)
