"""The error for what the flow depends on."""

from schemas import Finding


class ServiceError(Exception):
    """Prefect or Dask cannot be had. That is no fault of the input, nor of hsop."""

    def __init__(self, cause: str, fix: str) -> None:
        super().__init__(cause, fix)
        cause = f"{cause.rstrip('.')}."
        self.finding = Finding(severity="error", code="service_unavailable", cause=cause, fix=fix)

    def __str__(self) -> str:
        return str(self.finding)
