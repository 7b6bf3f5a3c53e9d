"""How often each branch and transformer fails, how long its repair takes, and whom each load stands for."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from hsop.model.arrays import Array
from hsop.model.network import Network, Part
from schemas.feeder import Branch, Switch, Transformer
from schemas.findings import Finding, Severity
from schemas.outages import OutageSettings
from schemas.wording import first_few

_HOW_TO_GIVE_RATES = (
    "Give branches and transformers `failures_per_year` and `repair_h`, or give branches `length_km` and set "
    "`line_failures_per_km_year`, `cable_failures_per_km_year` and `transformer_failures_per_year` under "
    "`[outages]`. Typical rates are 0.065, 0.04 and 0.015."
)


@dataclass(frozen=True)
class FailureData:
    """What the feeder states comes before the study's rates."""

    failures_per_year: Array
    """For each edge; zero where nothing is known."""
    repair_h: Array
    customers: Array
    """For each load."""
    known: bool
    """Whether any branch or transformer has a rate."""
    findings: tuple[Finding, ...]


def has_failure_data(network: Network, settings: OutageSettings) -> bool:
    """Whether any branch or transformer has a rate."""
    return any(_failures_per_year(part, settings) is not None for part in network.parts)


def find_failure_data(network: Network, settings: OutageSettings) -> FailureData:
    """Whatever is missing gets a finding."""
    rates = [_failures_per_year(part, settings) for part in network.parts]
    customers = [
        int(load.p_kw > 0) if load.customers is None else load.customers for load in network.feeder.loads
    ]
    return FailureData(
        failures_per_year=np.array([rate or 0.0 for rate in rates], float),
        repair_h=np.array([_repair_h(part, settings) for part in network.parts], float),
        customers=np.array(customers, np.int64),
        known=has_failure_data(network, settings),
        findings=tuple(_gaps(network, rates)),
    )


def _is_cable(branch: Branch, settings: OutageSettings) -> bool:
    """A branch that does not say is a line, unless the study gives a rate for cables alone."""
    if branch.overhead is None:
        return settings.line_failures_per_km_year is None and settings.cable_failures_per_km_year is not None
    return not branch.overhead


def _failures_per_year(part: Part, settings: OutageSettings) -> float | None:
    if isinstance(part, Switch):
        return None
    if part.failures_per_year is not None:
        return part.failures_per_year
    if isinstance(part, Transformer):
        return settings.transformer_failures_per_year
    per_km = (
        settings.cable_failures_per_km_year
        if _is_cable(part, settings)
        else settings.line_failures_per_km_year
    )
    return None if per_km is None or part.length_km is None else per_km * part.length_km


def _repair_h(part: Part, settings: OutageSettings) -> float:
    if isinstance(part, Switch):
        return 0.0
    if isinstance(part, Transformer):
        return part.repair_h or settings.transformer_repair_h
    return part.repair_h or (settings.cable_repair_h if _is_cable(part, settings) else settings.line_repair_h)


def _gaps(network: Network, rates: list[float | None]) -> Iterator[Finding]:
    if all(rate is None for rate in rates):
        cause = "There is no failure data, so SAIFI, SAIDI, CAIDI and the energy not supplied are left empty."
        yield Finding(severity="info", code="no_failure_data", cause=cause, fix=_HOW_TO_GIVE_RATES)
        return
    rated = [
        (part, rate) for part, rate in zip(network.parts, rates, strict=True) if not isinstance(part, Switch)
    ]
    loads = [load for load in network.feeder.loads if load.in_service and load.p_kw > 0]
    gaps: tuple[tuple[Severity, str, list[str], str, str], ...] = (
        (
            "warning",
            "failure_rate_missing",
            [part.id for part, rate in rated if rate is None],
            "The indices take it that these never fail, since they have no failure rate",
            _HOW_TO_GIVE_RATES,
        ),
        (
            "info",
            "repair_time_assumed",
            [part.id for part, _ in rated if part.failures_per_year and part.repair_h is None],
            "These state a failure rate but no repair time, and take the study's",
            "Give them `repair_h`, or check the repair times under `[outages]`.",
        ),
        (
            "warning",
            "customers_assumed",
            [load.id for load in loads if load.customers is None],
            "SAIFI and SAIDI count one customer for each of these loads, which state none",
            "Give each load its `customers`.",
        ),
    )
    for severity, code, ids, cause, fix in gaps:
        if ids:
            yield Finding(severity=severity, code=code, cause=f"{cause}: {first_few(ids)}.", fix=fix)
