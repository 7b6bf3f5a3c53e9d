"""Other plans that bear on the decision."""

from typing import Literal

from schemas.base import Model
from schemas.capacity import Reinforcement
from schemas.plan import Sop

Price = Literal["capital_per_kva", "energy_price_per_kwh", "lost_load_per_mwh"]


class Alternative(Model):
    """A plan that was not recommended. It meets the limits that the recommended one does."""

    reason: Literal["cheaper", "reinforcement"] | Price
    """It costs less, or lays conductors in place of SOPs, or would cost less if this price changed."""
    break_even_price: float | None = None
    """The value of that price at which it costs as much as the recommended plan."""
    open: tuple[str, ...]
    """Every branch and switch in service that is open, SOP sites included."""
    sops: tuple[Sop, ...] = ()
    """Its SOPs, with their set-points."""
    reinforcements: tuple[Reinforcement, ...] = ()
    """The conductors to lay."""
    switch_ops: int
    """Openings and closings from the grid as it stands."""
    loss_kw: float
    """Loss in branches, transformers and converters."""
    period: int | None = None
    """With profiles, the period that the loss and the set-points are for, counted from 0."""
    energy_loss_kwh: float | None = None
    """With profiles, the energy lost over all periods."""
    ens_mwh: float | None = None
    """Energy not supplied in a year. Empty without failure data."""
    capital_cost: float | None
    """Price of its new SOPs and conductors. Empty if a conductor has no length."""
    present_cost: float | None
    """The present value of all that it costs, as for a plan."""
