import shutil

import pytest

from adapters.store import Store
from tests.cli.conftest import hsop  # noqa: F401
from tests.store.samples import sample


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """The folder of a store with one run, `first`. No test changes it."""
    folder = tmp_path_factory.mktemp("original")
    Store(folder).publish(sample("first"))
    return folder


@pytest.fixture
def folder(original, tmp_path):
    """A copy of it, which has not been used since it was copied."""
    return shutil.copytree(original, tmp_path / "store")


@pytest.fixture
def store(folder):
    store = Store(folder)
    store.runs()
    return store
