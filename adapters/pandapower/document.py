"""A pandapower net as plain data. pandapower's own loader imports what a file names, so it is never used."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from schemas.findings import InputError

MAX_FILE_BYTES = 500 * 2**20
# Ends the name of an exported net, since a net has no other place for it.
APPROXIMATE = " (approximate: the balanced equivalent of an unbalanced model)"
ATTACHMENT = "pandapower-tables.json"
RESAVE = "Load it in pandapower 3 and save it again with `pandapower.to_json`."

Cells = dict[str, Any]
Table = dict[int, Cells]
"""Rows by index. Cells are text, finite numbers, truth values or None."""


@dataclass
class Document:
    """The tables of a net that have rows, without results, and its settings."""

    name: str = ""
    version: str = ""
    f_hz: float = 50.0
    sn_mva: float = 1.0
    options: Cells = field(default_factory=dict)
    std_types: dict[str, dict[str, Cells]] = field(default_factory=dict)
    tables: dict[str, Table] = field(default_factory=dict)

    def rows(self, table: str) -> Table:
        """A table's rows by index."""
        return self.tables.get(table, {})

    def to_bytes(self) -> bytes:
        """The form in which it is stored with a run."""
        return json.dumps(vars(self), separators=(",", ":")).encode()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Document":
        """The reverse of `to_bytes`."""
        fields = json.loads(data)
        tables = {
            name: {int(index): cells for index, cells in rows.items()}
            for name, rows in fields.pop("tables").items()
        }
        return cls(**fields, tables=tables)


def parse_file(path: Path) -> Document:
    """Read what `pandapower.to_json` wrote."""
    try:
        if path.stat().st_size > MAX_FILE_BYTES:
            cause = f"The file is larger than the limit of {MAX_FILE_BYTES // 2**20} MB."
            fix = "Save the net without its results and profiles."
            raise InputError.of("too_large", cause, fix, file=path.name)
        net = json.loads(path.read_bytes())
        for _ in range(2):  # Early versions wrap the net twice.
            net = _unwrap(net)
            net = json.loads(net) if isinstance(net, str) else net
    except OSError as error:
        cause = f"The file cannot be read: {error.strerror}."
        raise InputError.of("unreadable_file", cause, "Check the path.", file=path.name) from None
    except (ValueError, RecursionError) as error:
        cause = "nested too deeply" if isinstance(error, RecursionError) else str(error)
        raise InputError.of(
            "bad_json", f"The file is not valid JSON: {cause}.", "Export it again.", file=path.name
        ) from None
    return parse_net(net, path.name)


def parse_net(net: object, file: str) -> Document:
    """Copy the data out of a `pandapowerNet`, or out of its JSON form."""
    if not isinstance(net, Mapping) or not _is_frame(net.get("bus")):
        cause = "This is not a pandapower net: it has no bus table."
        raise InputError.of("not_pandapower", cause, "Save a net with `pandapower.to_json`.", file=file)
    document = Document(
        name=str(_plain(net.get("name")) or ""),
        version=str(_plain(net.get("version")) or ""),
        f_hz=_positive(net, "f_hz", 50.0, file),
        sn_mva=_positive(net, "sn_mva", 1.0, file),
        options=_plain_tree(net.get("user_pf_options"), 1),
        std_types=_plain_tree(net.get("std_types"), 3),
    )
    for name, frame in net.items():
        if not (isinstance(name, str) and _is_frame(frame)) or name.startswith(("res_", "_")):
            continue
        try:
            table = _table(frame)
        except (ValueError, TypeError, KeyError, RecursionError) as error:
            raise InputError.of(
                "bad_table", f"The table {name} cannot be read: {error}.", RESAVE, file=file
            ) from None
        if table:
            document.tables[name] = table
    return document


def _positive(net: Mapping, key: str, default: float, file: str) -> float:
    try:
        value = float(_unwrap(net.get(key, default)))
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not 0 < value < math.inf:
        cause = f"The net's {key} is not a positive number."
        raise InputError.of("bad_value", cause, f"Set net.{key}.", file=file, column=key)
    return value


def _unwrap(value: Any) -> Any:
    return value.get("_object", value) if isinstance(value, dict) else value


def _is_frame(value: Any) -> bool:
    return value.get("_class") == "DataFrame" if isinstance(value, dict) else hasattr(value, "itertuples")


def _table(frame: Any) -> Table:
    if isinstance(frame, dict):
        split = json.loads(frame["_object"]) if isinstance(frame["_object"], str) else frame["_object"]
        if frame.get("orient", "split") != "split":
            split = _split_columns(dict(split))
    else:
        split = {"columns": frame.columns, "index": frame.index, "data": frame.to_numpy(object).tolist()}
    columns = [str(column) for column in split["columns"]]
    labels = [str(label) for label in split["index"]]
    if not all(label.isdecimal() for label in labels):
        if _is_equipment(columns):
            raise ValueError("its index holds other than whole numbers from 0")
        return {}
    rows = {
        int(label): dict(zip(columns, map(_plain, cells), strict=True))
        for label, cells in zip(labels, split["data"], strict=True)
    }
    if len(rows) < len(labels) and _is_equipment(columns):
        raise ValueError("its index has repeats")
    return rows


def _is_equipment(columns: list[str]) -> bool:
    return "in_service" in columns or "closed" in columns


def _split_columns(by_column: dict[str, Any]) -> dict[str, Any]:
    index = list(next(iter(by_column.values()), ()))
    data = [[cells[label] for cells in by_column.values()] for label in index]
    return {"columns": list(by_column), "index": index, "data": data}


def _plain(value: Any) -> Any:
    """A cell as a scalar. Objects, which could name code to run, become None; GeoJSON becomes text."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, str):
        return value if value.isascii() else value.encode(errors="replace").decode()
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, dict) and "coordinates" in value:
        return json.dumps({key: value.get(key) for key in ("coordinates", "type")}, default=str)
    return _plain(value.item()) if getattr(value, "shape", None) == () else None


def _plain_tree(value: Any, depth: int) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        return {}
    return {
        str(key): _plain_tree(item, depth - 1) if depth > 1 else _plain(item)
        for key, item in value.items()
        if not str(key).startswith("_")
    }
