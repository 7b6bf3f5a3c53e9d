import pytest

from adapters.profiles import read_profiles
from schemas.feeder import Bus, Feeder, Generator, Load, Source
from schemas.findings import InputError
from schemas.reading import InputSettings

ONE_HOME = ({"id": "1", "p_kw": 100, "q_kvar": 50, "profile": "home"},)


def make_feeder(loads, generators=()):
    return Feeder(
        name="test",
        buses=(Bus(id="a", vn_kv=10),),
        sources=(Source(id="grid", bus="a"),),
        loads=tuple(Load(bus="a", **fields) for fields in loads),
        generators=tuple(Generator(bus="a", **fields) for fields in generators),
    )


@pytest.fixture
def read(tmp_path):
    """Reads lines of text, or bytes."""

    def read(lines, loads=ONE_HOME, generators=(), **given):
        path = tmp_path / "profiles.csv"
        path.write_bytes(lines if isinstance(lines, bytes) else "\n".join([*lines, ""]).encode())
        return read_profiles(path, make_feeder(loads, generators), InputSettings(**given))

    return read


@pytest.fixture
def errors(read):
    """The errors for which `read` refuses a file."""

    def errors(*arguments, **given):
        with pytest.raises(InputError) as caught:
            read(*arguments, **given)
        return [finding for finding in caught.value.findings if finding.severity == "error"]

    return errors
