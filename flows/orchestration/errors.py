"""The errors that end a run of the flow."""

from typing import TYPE_CHECKING

from schemas import Finding

if TYPE_CHECKING:
    from flows.orchestration.fleet import Fleet


class ServiceError(Exception):
    """Prefect or Dask cannot be had, or not in time. That is no fault of the input, nor of hsop."""

    def __init__(self, cause: str, fix: str, code: str = "service_unavailable") -> None:
        super().__init__(cause, fix, code)
        cause = f"{cause.rstrip('.')}."
        self.finding = Finding(severity="error", code=code, cause=cause, fix=fix)

    def __str__(self) -> str:
        return str(self.finding)


class FleetError(Exception):
    """The result of a run in which a feeder failed. Prefect wants that of a failed run to be an error."""

    def __init__(self, fleet: "Fleet") -> None:
        super().__init__(fleet)
        self.fleet = fleet

    def __str__(self) -> str:
        return self.fleet.verdict

    def unquote(self) -> "Fleet":
        """The fleet, as from the quoted result of a completed run."""
        return self.fleet
