import pytest

from adapters.store import Store
from tests.report import runs


@pytest.mark.parametrize("kind", runs.KINDS)
def test_a_run_comes_back_as_it_went_in(kind, tmp_path):
    run = kind(runs.feeder(name=runs.MARKUP))
    store = Store(tmp_path)
    store.publish(run)
    assert store.load("latest") == run
