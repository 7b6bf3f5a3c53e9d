"""Arrow columns that carry their descriptions, and how a model's fields become them."""

from collections.abc import Collection
from datetime import datetime
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import pyarrow as pa

from schemas.base import Model

TEXT, INTEGER, REAL, FLAG = pa.string(), pa.int64(), pa.float64(), pa.bool_()
INSTANT, WALL_CLOCK = pa.timestamp("us", "UTC"), pa.timestamp("us")
TEXTS = pa.list_(TEXT)
_SCALARS = {str: TEXT, int: INTEGER, float: REAL, bool: FLAG, datetime: INSTANT}


def column(name: str, kind: pa.DataType, description: str) -> pa.Field:
    """A column with its description."""
    return pa.field(name, kind, metadata={"description": description})


RUN_ID = column("run_id", TEXT, "The run. Its id is unique, and sorts by time.")


def table(description: str, *columns: pa.Field) -> pa.Schema:
    """A table with its description."""
    names = [one.name for one in columns]
    if repeated := {name for name in names if names.count(name) > 1}:
        raise TypeError(f"The columns {sorted(repeated)} stand twice in one table: {description}")
    return pa.schema(columns, metadata={"description": description})


def description_of(described: pa.Field | pa.Schema) -> str:
    """What a column or a table holds."""
    return described.metadata[b"description"].decode()


def columns_of(model: type[Model], without: Collection[str] = (), **descriptions: str) -> list[pa.Field]:
    """A column for each field of a model, and for each field of the models that it embeds."""
    columns = []
    for name, field in model.model_fields.items():
        if name in without:
            continue
        if inner := embedded(model).get(name):
            columns += columns_of(inner)
        else:
            description = descriptions.get(name, field.description or "")
            columns.append(column(name, _arrow_type(field.annotation), description))
    return columns


def embedded(model: type[Model]) -> dict[str, type[Model]]:
    """The fields of a model that hold one other model."""
    kinds = {name: _bare(field.annotation) for name, field in model.model_fields.items()}
    return {name: kind for name, kind in kinds.items() if hasattr(kind, "model_fields")}


def held_model(annotation: Any) -> type[Model] | None:
    """The model that a field holds one or a tuple of."""
    kind = _bare(annotation)
    kind = _bare(get_args(kind)[0]) if holds_many(kind) else kind
    return kind if hasattr(kind, "model_fields") else None


def holds_many(annotation: Any) -> bool:
    """Whether a field is a tuple."""
    return get_origin(_bare(annotation)) is tuple


def _bare(annotation: Any) -> Any:
    """A type without its constraints, and without None."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        return _bare(next(part for part in get_args(annotation) if part is not NoneType))
    return type(get_args(annotation)[0]) if get_origin(annotation) is Literal else annotation


def _arrow_type(annotation: Any) -> pa.DataType:
    kind = _bare(annotation)
    if get_origin(kind) is tuple:
        return pa.list_(_arrow_type(get_args(kind)[0]))
    if kind in _SCALARS:
        return _SCALARS[kind]
    if not hasattr(kind, "model_fields"):
        raise TypeError(
            f"No column can hold {kind}. Use text, numbers, flags, times, models or tuples of them"
        )
    return pa.struct({name: _arrow_type(field.annotation) for name, field in kind.model_fields.items()})
