import pytest

from adapters.matpower import read_matpower
from schemas.reading import InputSettings


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads text, or bytes, as the file `small.m`."""
    path = tmp_path_factory.mktemp("matpower") / "small.m"

    def read(content, **settings):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_matpower(path, InputSettings(**settings))

    return read
