"""A program that prints the case in a .mat file as JSON, or else the reason why it cannot."""

import json
import struct
import sys
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import loadmat

MOST_BYTES = 100 * 2**20
_HEADER_BYTES, _COMPRESSED = 128, 15


def unpack(path: Path) -> dict[str, Any] | str:
    """The case's fields of numbers and of text. Version 1 keeps its tables as variables of their own."""
    if _unpacked_bytes(path.read_bytes()) > MOST_BYTES:
        return f"it holds more than the limit of {MOST_BYTES // 2**20} MB"
    try:
        variables = {name: value for name, value in loadmat(path).items() if not name.startswith("__")}
    except NotImplementedError:
        return "it is in version 7.3 of the format"
    cases = [name for name, value in variables.items() if "bus" in (value.dtype.names or ())]
    if cases:
        case = variables["mpc" if "mpc" in cases else cases[0]]
        if case.size != 1 or (len(cases) > 1 and "mpc" not in cases):
            return "it holds several cases"
        variables |= {name: case.flat[0][name] for name in case.dtype.names}
        variables = {name: value for name, value in variables.items() if value is not case}
    numbers = {name: value.tolist() for name, value in variables.items() if _is_table(value)}
    return {"numbers": numbers, "texts": {n: _texts(v) for n, v in variables.items() if n not in numbers}}


def _unpacked_bytes(content: bytes) -> int:
    order, at, total = "<" if content[126:128] == b"IM" else ">", _HEADER_BYTES, 0
    while at + 8 <= len(content) and total <= MOST_BYTES:
        kind, size = struct.unpack_from(f"{order}II", content, at)
        if kind == _COMPRESSED:
            total += len(zlib.decompressobj().decompress(content[at + 8 : at + 8 + size], MOST_BYTES + 1))
        at += 8 + size
    return total


def _is_table(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype.kind in "fiub" and value.ndim == 2


def _texts(value: Any) -> list[str]:
    if not isinstance(value, np.ndarray) or value.dtype.kind not in "UO":
        return []
    return [str(cell).strip() if isinstance(cell, str) else "".join(_texts(cell)) for cell in value.flat]


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        # A damaged header can ask for any amount of memory.
        resource.setrlimit(resource.RLIMIT_DATA, (20 * MOST_BYTES, 20 * MOST_BYTES))
    sys.stdout.write(json.dumps(unpack(Path(sys.argv[1]))))
