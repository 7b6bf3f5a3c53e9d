"""Cases saved as .mat files."""

import io

import numpy as np
import pytest
from scipy.io import savemat

from schemas.findings import InputError
from tests.matpower.cases import SMALL, load_plainly

CASE = load_plainly(SMALL)


def saved(variables, **options):
    savemat(file := io.BytesIO(), variables, **options)
    return file.getvalue()


@pytest.mark.parametrize("variables", [{"mpc": CASE}, CASE], ids=["version 2", "version 1"])
def test_a_mat_file_reads_as_its_text_does(read, variables):
    assert read(saved(variables, do_compression=True)).feeder == read(SMALL).feeder


def test_names_are_kept_and_other_fields_are_named(read):
    more = {
        "bus_name": np.array(["a", "Åby", "c"], object),
        "order": {"state": "e"},
        "dcline": np.zeros((0, 0)),
    }
    reading = read(saved({"winter": CASE | more}))
    assert [bus.name for bus in reading.feeder.buses] == ["a", "Åby", "c"]
    assert reading.findings[0].cause.endswith(": order.")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: saved({"mpc": CASE})[:400], "damaged"),
        (lambda: saved({"winter": CASE, "summer": CASE}), "several cases"),
        (lambda: saved({"readings": np.ones((3, 3))}), r"does not set mpc\.baseMVA"),
        (lambda: b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM" + bytes(400), r"version 7\.3"),
    ],
)
def test_any_other_mat_file_is_refused_with_its_reason(read, content, words):
    with pytest.raises(InputError, match=words):
        read(content())
