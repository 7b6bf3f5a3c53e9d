"""The pipeline as a Prefect flow. Deployments name it `flows.orchestration.flow.run_study`."""

import os


def switch_off_analytics() -> None:
    """Prefect reads these as it is imported, and every process that it starts inherits them."""
    os.environ.setdefault("DO_NOT_TRACK", "1")
    os.environ.setdefault("PREFECT_SERVER_ANALYTICS_ENABLED", "false")
    os.environ.setdefault("PREFECT_CLOUD_ENABLE_ORCHESTRATION_TELEMETRY", "false")
    os.environ.setdefault("PREFECT_TELEMETRY_ENABLE_RESOURCE_METRICS", "false")


switch_off_analytics()
