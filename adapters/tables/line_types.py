"""Gives branches their impedance from a type and a length."""

import math
from collections.abc import Iterator
from typing import Any

from adapters.tables.header import Bound
from schemas.builder import Origin
from schemas.findings import Finding, Severity
from schemas.wording import suggest

Rows = list[tuple[Origin, dict[str, Any]]]

FREQUENCY_HZ = 50
_PER_KM = ("r_ohm", "x_ohm", "b_us", "g_us")
_MOST_SUGGESTIONS = 20


def lacks_impedance(fields: dict[str, Any]) -> bool:
    """Whether a branch depends on its type."""
    return bool(fields.get("type")) and not {"r_ohm", "x_ohm"} <= fields.keys()


def unclear_units(file: str, columns: list[Bound]) -> Iterator[Finding]:
    """Warn of the columns of a table of types that do not say that they are per kilometre."""
    for each in columns:
        if each.column.name in (*_PER_KM, "c_nf") and not each.unit.endswith("_km"):
            cause, fix = "This is read as a value per kilometre.", f"Say so: {each.column.name}_per_km."
            yield _finding("warning", "unit_mismatch", Origin(file), each.heading, cause, fix)


def apply_types(branches: Rows, own_types: Rows) -> list[Finding]:
    """Complete each branch that has no impedance. The operator's types come before pandapower's."""
    types: dict[str, dict[str, Any]] = {}
    findings = []
    for origin, fields in own_types:
        if "id" in fields and types.setdefault(_folded(fields["id"]), fields) != fields:
            cause = f"The type {fields['id']!r} is given already, with other values."
            findings.append(_finding("error", "repeated_id", origin, "id", cause, "Keep one of them."))
    typed = [(origin, fields) for origin, fields in branches if lacks_impedance(fields)]
    if any(_folded(fields["type"]) not in types for _, fields in typed):
        types = _standard_types() | types
    charged = None
    for origin, fields in typed:
        line_type = types.get(_folded(fields["type"]))
        if line_type is None:
            cause = f"There is no line type {fields['type']!r}."
            fix = "Add it to the table line_types, or give r_ohm and x_ohm."
            if len(findings) < _MOST_SUGGESTIONS:
                fix = f"{suggest(fields['type'], (each['id'] for each in types.values()), '')} {fix}".lstrip()
            findings.append(_finding("error", "unknown_type", origin, "type", cause, fix))
        elif fields.get("length_km") is None:
            cause = "The impedance comes from the type, but the row has no length."
            findings.append(_finding("error", "missing_value", origin, "length_km", cause, "Give length_km."))
        else:
            charged = charged or (origin if line_type.get("c_nf") and "b_us" not in fields else None)
            values = _whole_length(line_type, fields["length_km"])
            fields |= {name: value for name, value in values.items() if fields.get(name) is None}
        # Any error is said above, and needs no repeating for each column.
        fields |= {name: 0.0 for name in ("r_ohm", "x_ohm") if name not in fields}
    if charged:
        cause = f"The capacitance of line types is taken at {FREQUENCY_HZ} Hz."
        fix = "For another frequency, give b_us_per_km in the table line_types."
        findings.append(_finding("info", "frequency_assumed", charged, "type", cause, fix))
    return findings


def _whole_length(line_type: dict[str, Any], length_km: float) -> dict[str, Any]:
    values = {name: value for name, value in line_type.items() if value is not None and name != "id"}
    values.setdefault("b_us", 2 * math.pi * FREQUENCY_HZ * values.pop("c_nf", 0.0) * 1e-3)
    return values | {name: values[name] * length_km for name in _PER_KM if name in values}


def _standard_types() -> dict[str, dict[str, Any]]:
    from pandapower.std_types import basic_line_std_types

    return {
        _folded(name): {
            "id": name,
            "r_ohm": each["r_ohm_per_km"],
            "x_ohm": each["x_ohm_per_km"],
            "c_nf": each["c_nf_per_km"],
            "max_i_a": round(1e3 * each["max_i_ka"], 6),
            "overhead": each["type"] == "ol",
        }
        for name, each in basic_line_std_types().items()
    }


def _folded(name: str) -> str:
    return "".join(name.casefold().split())


def _finding(severity: Severity, code: str, origin: Origin, field: str, cause: str, fix: str) -> Finding:
    file, row, headings = origin
    column = (headings or {}).get(field, field)
    return Finding(severity=severity, code=code, cause=cause, fix=fix, file=file, row=row, column=column)
