"""How often customers lose supply, and for how long."""

from typing import Literal

from schemas.base import Model


class SopSetting(Model):
    """How an SOP runs after a fault. Set-points are injections into the grid."""

    site: str
    """The switch, or the branch that is its own switch."""
    p_from_mw: float
    """Active power at the `from` terminal."""
    q_from_mvar: float
    """Reactive power at the `from` terminal."""
    p_to_mw: float
    """Active power at the `to` terminal."""
    q_to_mvar: float
    """Reactive power at the `to` terminal."""
    forms_grid_at: Literal["from", "to"] | None = None
    """The terminal that holds 1 pu for a section with no other supply."""


class Resupply(Model):
    """What is done after one fault is isolated. Verification works the indices out again from these."""

    element: str
    """The branch or transformer that fails."""
    remote_stage: bool = False
    """Whether this is what the control room does alone, before a crew arrives."""
    operated: tuple[str, ...] = ()
    """The switches that are opened or closed."""
    sops: tuple[SopSetting, ...] = ()
    """The SOPs that run afterwards."""


class Indices(Model):
    """The indices of IEEE 1366, and the energy not supplied. All are empty without failure data."""

    saifi: float | None = None
    """Interruptions of the average customer in a year."""
    saidi_h: float | None = None
    """Hours without supply of the average customer in a year."""
    caidi_h: float | None = None
    """Hours that the average interruption lasts. Empty if there is none."""
    ens_mwh: float | None = None
    """Energy not supplied in a year."""


class Reliability(Indices):
    """How one state of the grid fares over a fault on each branch and transformer."""

    unserved_kw: float
    """The load that resupply leaves unserved, added up over all faults."""
    resupplies: tuple[Resupply, ...] = ()
    """The operations behind these figures, for each fault that has any."""


class LoadIndices(Model):
    """How one load fares."""

    load: str
    """The load."""
    customers: int
    """How many customers it counts for."""
    failures_per_year: float
    """Its interruptions in a year."""
    hours_per_year: float
    """Its hours without supply in a year."""
    hours_per_failure: float | None = None
    """How long its average interruption lasts. Empty if it has none."""
    ens_mwh: float
    """Its energy not supplied in a year."""
