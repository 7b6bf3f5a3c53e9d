import os
import tempfile

import pytest

from tests.cli.conftest import hsop  # noqa: F401
from tests.orchestration.operator_site import Site

# Prefect reads its settings as it is imported, and must not find those of whoever runs the tests.
for _name in [name for name in os.environ if name.startswith("PREFECT_")]:
    del os.environ[_name]
_HOME = tempfile.TemporaryDirectory(prefix="hsop-prefect-")
os.environ["PREFECT_HOME"] = _HOME.name
os.environ["PREFECT_SERVER_SERVICES_SCHEDULER_RECENT_DEPLOYMENTS_LOOP_SECONDS"] = "1"

import flows.orchestration  # noqa: E402, F401


@pytest.fixture(scope="package")
def api_url():
    """One real server for all tests, which this process talks to."""
    from flows.orchestration.server import prefect_server

    with prefect_server(embedded=False) as address:
        yield f"{address}/api"


@pytest.fixture
def client(api_url):
    from prefect.client.orchestration import get_client

    with get_client(sync_client=True) as client:
        yield client


@pytest.fixture
def site(tmp_path):
    site = Site(tmp_path)
    yield site
    site.stop_all()
