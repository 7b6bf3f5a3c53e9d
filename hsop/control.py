"""How a caller watches and stops a search."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Control:
    """Set `stop` from any thread or signal handler to get the best plan so far."""

    on_progress: Callable[[float, float | None], None] | None = None
    """Called with the share of the work that is done, and the best loss in kW so far."""
    stop: threading.Event = field(default_factory=threading.Event)
    on_bound: Callable[[float, float, float | None], None] | None = None
    """Called during a proof with the share that is done, the bound in kW, and the best loss in kW so far."""
    _deadline: float = math.inf
    _span: tuple[float, float] = (0.0, 1.0)

    @property
    def stopped(self) -> bool:
        """Whether the search should end now."""
        return self.stop.is_set() or time.monotonic() >= self._deadline

    def limited(self, seconds: float | None) -> "Control":
        """The same control, which also stops `seconds` from now."""
        return replace(self, _deadline=min(self._deadline, time.monotonic() + (seconds or math.inf)))

    def part(self, start: float, end: float) -> "Control":
        """The control for the stretch of the work between two shares."""
        return replace(self, _span=(self._overall(start), self._overall(end)))

    def report(self, share_done: float, loss_kw: float | None) -> None:
        """Tell the caller how far the search has come."""
        if self.on_progress:
            self.on_progress(self._overall(share_done), loss_kw)

    def report_bound(self, share_done: float, bound_kw: float, loss_kw: float | None) -> None:
        """Tell the caller how far a proof has come."""
        if self.on_bound:
            self.on_bound(share_done, bound_kw, loss_kw)

    def _overall(self, share: float) -> float:
        return self._span[0] + share * (self._span[1] - self._span[0])
