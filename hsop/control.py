"""How a caller watches and stops a search."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Control:
    """Set `stop` from any thread or signal handler to get the best plan so far."""

    on_progress: Callable[[float, float | None], None] | None = None
    """Called with the share of the work that is done, and the best loss in kW so far."""
    stop: threading.Event = field(default_factory=threading.Event)
    _deadline: float = float("inf")

    def limit_time(self, seconds: float | None) -> None:
        """Stop the search `seconds` from now."""
        self._deadline = float("inf") if seconds is None else time.monotonic() + seconds

    @property
    def stopped(self) -> bool:
        """Whether the search should end now."""
        return self.stop.is_set() or time.monotonic() >= self._deadline

    def report(self, share_done: float, loss_kw: float | None) -> None:
        """Tell the caller how far the search has come."""
        if self.on_progress:
            self.on_progress(share_done, loss_kw)
