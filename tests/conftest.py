import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

# Shrinking a failure takes minutes where each example is a search.
settings.register_profile(
    "quick",
    derandomize=True,
    deadline=None,
    max_examples=25,
    phases=(Phase.explicit, Phase.generate),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def shared():
    """The reference feeders and exports that may not ship with hsop."""
    folder = Path(__file__).parents[2] / "shared"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the reference folder ../shared is absent")
    return folder
