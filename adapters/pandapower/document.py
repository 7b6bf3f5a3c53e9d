"""A pandapower net as plain data. pandapower's own loader imports what a file names, so it is never used."""

import json
import math
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from adapters.pandapower.plain import plain_cell, plain_object, plain_tree
from schemas.findings import InputError

MAX_FILE_BYTES = 500 * 2**20
# Ends the name of an exported net, since a net has no other place for it.
APPROXIMATE = " (approximate: the balanced equivalent of an unbalanced model)"
ATTACHMENT = "pandapower-tables.json"
RESAVE = "Load it in pandapower 3 and save it again with `pandapower.to_json`."
# The tables whose column `object` is read.
OBJECT_TABLES = ("controller", "characteristic")

Cells = dict[str, Any]
Table = dict[int, Cells]
"""Rows by index. Cells are text, finite numbers, truth values or None, but for those of `OBJECT_TABLES`."""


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
    other_data: list[str] = field(default_factory=list)
    """The names of what is no table of numbered rows, such as SimBench's profiles."""
    read_columns: set[tuple[str, str]] = field(default_factory=set)
    """Each table and column that reading has looked at."""

    def rows(self, table: str) -> Table:
        """A table's rows by index."""
        return self.tables.get(table, {})

    def to_bytes(self) -> bytes:
        """The form in which it is stored with a run."""
        stored = ("name", "version", "f_hz", "sn_mva", "options", "std_types", "tables")
        return json.dumps({name: getattr(self, name) for name in stored}, separators=(",", ":")).encode()

    @classmethod
    def from_bytes(cls, data: bytes) -> "Document":
        """The reverse of `to_bytes`."""
        fields = json.loads(data)
        tables = {
            name: {int(index): cells for index, cells in rows.items()}
            for name, rows in fields.pop("tables").items()
        }
        return cls(**fields, tables=tables)


def load_json(path: Path) -> object:
    """What `pandapower.to_json` wrote, with its tables still packed."""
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
    return net


def parse_net(net: object, file: str) -> Document:
    """Copy the data out of a `pandapowerNet`, or out of its JSON form."""
    if not isinstance(net, Mapping) or not _is_frame(net.get("bus")):
        cause = "This is not a pandapower net: it has no bus table."
        raise InputError.of("not_pandapower", cause, "Save a net with `pandapower.to_json`.", file=file)
    document = Document(
        name=str(plain_cell(net.get("name")) or ""),
        version=str(plain_cell(net.get("version")) or ""),
        f_hz=_positive(net, "f_hz", 50.0, file),
        sn_mva=_positive(net, "sn_mva", 1.0, file),
        options=plain_tree(net.get("user_pf_options"), 1),
        std_types=plain_tree(net.get("std_types"), 3),
    )
    for name, frame in net.items():
        if not isinstance(name, str) or name.startswith(("res_", "_")):
            continue
        if not _is_frame(frame):
            if isinstance(frame, dict) and any(map(_is_frame, frame.values())):
                document.other_data.append(name)
            continue
        try:
            table = _table(frame, name, file)
        except (ValueError, TypeError, KeyError, RecursionError) as error:
            cause = f"The table {name} cannot be read: {error}."
            raise InputError.of("bad_table", cause, "Export the net again.", file=file) from None
        if table is None:
            document.other_data.append(name)
        elif table:
            document.tables[name] = table
    return document


def stated_voltages_pu(net: Any) -> dict[str, float]:
    """By bus, the voltage in `res_bus`. A DC power flow leaves them all alike, and is no solution."""
    rows: Table = {}
    # Results only serve to compare with, so broken ones do not stop the reading.
    with suppress(ValueError, TypeError, KeyError, RecursionError, InputError):
        if _is_frame(net.get("res_bus")):
            rows = _table(net["res_bus"], "res_bus", "") or {}
    stated = {str(index): cells.get("vm_pu") for index, cells in rows.items()}
    solved = {bus: float(vm) for bus, vm in stated.items() if isinstance(vm, int | float) and 0 < vm < 10}
    return solved if len(set(solved.values())) > 1 else {}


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


def _table(frame: Any, name: str, file: str) -> Table | None:
    """None for a table that holds no equipment and has no numbered rows."""
    if isinstance(frame, dict):
        split = json.loads(frame["_object"]) if isinstance(frame["_object"], str) else frame["_object"]
        if frame.get("orient", "split") != "split":
            split = _split_columns(dict(split))
    else:
        split = {"columns": frame.columns, "index": frame.index, "data": frame.to_numpy(object).tolist()}
    columns = [str(column) for column in split["columns"]]
    labels = [str(label) for label in split["index"]]
    odd = [
        f"has {label[:40]!r}, which is no whole number from 0" for label in labels if not label.isdecimal()
    ]
    odd += [f"has {label} more than once" for label, count in Counter(labels).items() if count > 1]
    if odd and ("in_service" in columns or "closed" in columns):
        fix = (
            f"Number the rows with `net.{name} = net.{name}.reset_index(drop=True)`, "
            "and correct any row of another table that points to one whose number changes."
        )
        raise InputError.of("bad_table", f"The index of the table {name} {odd[0]}.", fix, file=file)
    if not all(label.isdecimal() for label in labels):
        return None
    copiers = [
        plain_object if column == "object" and name in OBJECT_TABLES else plain_cell for column in columns
    ]
    return {
        int(label): {column: copy(cell) for column, copy, cell in zip(columns, copiers, cells, strict=True)}
        for label, cells in zip(labels, split["data"], strict=True)
    }


def _split_columns(by_column: dict[str, Any]) -> dict[str, Any]:
    index = list(next(iter(by_column.values()), ()))
    data = [[cells[label] for cells in by_column.values()] for label in index]
    return {"columns": list(by_column), "index": index, "data": data}
