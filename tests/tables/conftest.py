import pytest

from adapters import read_feeder
from schemas import InputError
from schemas.reading import InputSettings


@pytest.fixture
def read(tmp_path):
    """Reads a folder of files, given as text or bytes by name."""

    def read(files, **settings):
        folder = tmp_path / str(len(list(tmp_path.iterdir()))) / "grid"
        folder.mkdir(parents=True)
        for name, content in files.items():
            (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_feeder(folder, InputSettings(**settings))

    return read


@pytest.fixture
def errors(read):
    """The errors for which `read` refuses them."""

    def errors(files, **settings):
        with pytest.raises(InputError) as caught:
            read(files, **settings)
        found = [finding for finding in caught.value.findings if finding.severity == "error"]
        assert all(finding.fix for finding in found)
        return found

    return errors
