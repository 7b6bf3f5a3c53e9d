"""The columns of each table, and the headings and units under which they may come."""

from collections.abc import Iterator, Mapping
from functools import cache
from types import NoneType
from typing import Annotated, Any, Literal, NamedTuple, get_args, get_origin

from pydantic.fields import FieldInfo

from adapters.tables.text import plain
from adapters.tables.units import units_in
from schemas.feeder import TABLES

# For each of hsop's units, the others that it is converted from.
UNITS: dict[str, dict[str, float]] = {
    "kw": {"w": 1e-3, "mw": 1e3},
    "kvar": {"var": 1e-3, "mvar": 1e3},
    "mva": {"va": 1e-6, "kva": 1e-3},
    "kv": {"v": 1e-3},
    "a": {"ka": 1e3},
    "ohm": {"ohms": 1.0, "mohm": 1e-3, "ohm_per_km": 1.0, "ohm_km": 1.0, "ohms_km": 1.0, "mohm_km": 1e-3},
    "us": {"s": 1e6, "ms": 1e3, "us_per_km": 1.0, "us_km": 1.0},
    "pu": {"p_u": 1.0, "percent": 0.01},
    "percent": {"pu": 100.0},
    "degree": {"deg": 1.0, "degrees": 1.0},
    "km": {"m": 1e-3},
    "nf": {"nf_per_km": 1.0, "nf_km": 1.0, "uf_per_km": 1e3, "uf_km": 1e3},
    "ka": {"a": 1e-3},
    "h": {"hours": 1.0, "min": 1 / 60},
}

Kind = Literal["text", "word", "number", "count", "numbers", "flag"]

# The columns of the first release. A feeder made for it may have its own under any other name.
_ORIGINAL_NAMES = """id name in_service vn_kv vmin_pu vmax_pu area x y bus vm_pu va_degree p_kw q_kvar profile
q_profile source_vm_pu from_bus to_bus r_ohm x_ohm b_us g_us max_i_a closed open switchable remote phases
length_km sn_mva vn_from_kv vn_to_kv r_percent x_percent iron_loss_kw magnetising_kvar from_tap_ratio
to_tap_ratio shift_degree max_loading_percent element kind approximate"""
_ORIGINAL = frozenset(_ORIGINAL_NAMES.split())


class Column(NamedTuple):
    """One of hsop's columns."""

    name: str
    kind: Kind
    required: bool = False
    nullable: bool = True
    """Whether an empty cell means "none", and not the default."""
    choices: tuple[str, ...] = ()
    """The words that a column of words may hold."""

    @property
    def may_be_own(self) -> bool:
        """Whether an older feeder may use this heading for something of its own."""
        return self.name not in _ORIGINAL and self.kind != "numbers"

    @property
    def scales(self) -> dict[str, float]:
        """The factor from each unit that it may be in."""
        unit = self.name.rpartition("_")[2]
        return {unit: 1.0, **UNITS[unit]} if unit in UNITS and "_" in self.name else {}

    @property
    def stem(self) -> str:
        """Its name without its unit."""
        return self.name.rpartition("_")[0] if self.scales else self.name


class Meaning(NamedTuple):
    """What a heading stands for."""

    column: Column
    unit: str = ""
    """Empty for the column's own."""


_REQUIRED = {"branches": ("closed",), "switches": ("closed",), "loads": ("p_kw",), "generators": ("p_kw",)}
_OPEN = Column("open", "flag", required=True)
# Columns that are no field of their table's model.
_EXTRAS = {
    "buses": (
        Column("p_kw", "number", nullable=False),
        Column("q_kvar", "number", nullable=False),
        Column("source_vm_pu", "number"),
        Column("profile", "text"),
        Column("q_profile", "text"),
        Column("customers", "count"),
    ),
    "branches": (_OPEN, Column("type", "text")),
    "line_types": (
        Column("id", "text", required=True),
        Column("r_ohm", "number", required=True),
        Column("x_ohm", "number", required=True),
        *(Column(name, "number") for name in ("b_us", "g_us", "c_nf", "max_i_a")),
        Column("overhead", "flag"),
    ),
    "switches": (_OPEN,),
    "feeder": (Column("name", "text"), Column("approximate", "flag")),
}
TABLE_NAMES = (*TABLES, "line_types", "feeder")
_TYPE_HEADINGS = ("std_type", "line_type", "cable_type", "conductor_type", "type", "cable", "conductor")
# For a column, the headings that are tried in turn.
OTHER_HEADINGS: dict[str, dict[str, tuple[str, ...]]] = {
    "branches": {"type": _TYPE_HEADINGS},
    "line_types": {"id": ("id", *_TYPE_HEADINGS, "name")},
}


@cache
def columns_of(table: str) -> dict[str, Column]:
    """A table's columns by name."""
    fields = TABLES[table].model_fields if table in TABLES else {}
    own = (_column(name, field, name in _REQUIRED.get(table, ())) for name, field in fields.items())
    return {column.name: column for column in (*own, *_EXTRAS.get(table, ()))}


def _column(name: str, field: FieldInfo, required: bool) -> Column:
    types = set(_types(field.annotation))
    kinds: dict[Any, Kind] = {bool: "flag", float: "number", int: "count", Literal: "word", str: "text"}
    kind = next(kind for type_, kind in kinds.items() if type_ in types)
    if get_origin(field.annotation) is tuple:
        return Column(name, "numbers", nullable=False)
    choices = get_args(field.annotation) if kind == "word" else ()
    return Column(name, kind, required or field.is_required(), NoneType in types, choices)


def _types(annotation: Any) -> Iterator[Any]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (None, Literal):
        yield origin or annotation
    else:
        for argument in arguments[:1] if origin is Annotated else arguments:
            yield from _types(argument)


def key(heading: str) -> str:
    """Equal for `FromBus`, `from bus` and `from_bus`."""
    return plain(heading).replace("_", "")


def meanings(table: str, own_headings: Mapping[str, str]) -> dict[str, Meaning]:
    """What each heading means, by its key. The operator's own take the place of hsop's."""
    columns = columns_of(table)
    standard = [column for name, column in columns.items() if name not in own_headings]
    found = {key(column.stem + unit): Meaning(column, unit) for column in standard for unit in column.scales}
    found |= {key(column.name): Meaning(column) for column in standard}
    for name, heading in own_headings.items():
        found[key(heading)] = Meaning(columns[name], stated_unit(columns[name], heading) or "")
    return found


def stated_unit(column: Column, heading: str) -> str | None:
    """The unit in an operator's heading: empty if it names none, and None if that does not fit."""
    own = column.name.rpartition("_")[2]
    named = (
        [own + unit if unit.startswith("_") else unit for unit in units_in(heading)] if column.scales else []
    )
    fitting = [unit for unit in named if unit in column.scales]
    if len({column.scales[unit] for unit in fitting}) == 1:
        return fitting[0]
    return None if any(len(unit) > 1 for unit in named) else ""
