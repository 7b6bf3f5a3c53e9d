"""Reads a case that MATLAB or Octave saved as a .mat file."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from adapters.matpower.case import Case
from schemas.findings import InputError

MOST_SECONDS = 60
_UNPACKER = Path(__file__).with_name("unpack_mat.py")


def is_mat_file(path: Path) -> bool:
    """By its header, or by its name where it has none."""
    with path.open("rb") as file:
        head = file.read(128)
    return head.startswith(b"MATLAB ") or (path.suffix.lower() == ".mat" and b"\0" in head)


def load_mat(path: Path) -> Case:
    """SciPy can crash on a damaged file, so it unpacks this one in a process of its own."""
    command = [sys.executable, "-P", str(_UNPACKER), str(path.absolute())]
    # Each thread of the linear algebra library would take its share of the unpacker's memory.
    settings = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    try:
        fields = json.loads(
            subprocess.run(
                command, env=settings, capture_output=True, timeout=MOST_SECONDS, check=True
            ).stdout
        )
    except subprocess.SubprocessError:
        fields = "it is damaged"
    if isinstance(fields, str):
        fix = "Save the one case again, with `save('case.mat', 'mpc', '-v7')`."
        raise InputError.of(
            "unreadable_file", f"The .mat file cannot be read: {fields}.", fix, file=path.name
        )
    numbers = {name: np.array(rows, float, ndmin=2) for name, rows in fields["numbers"].items()}
    case = Case(path.name, {name: table[: len(table) * bool(table.size)] for name, table in numbers.items()})
    case.texts = fields["texts"]
    case.check()
    return case
