"""A nested model as tables, and back.

Each field that holds models gets a table, named after its path: `outages.faults[].steps` goes to
`outage_fault_steps`. A row carries the numbers of the rows above it, such as `fault_number`.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from schemas.base import Model
from schemas.columns import INTEGER, RUN_ID, column, columns_of, held_model, holds_many, table

Row = dict[str, Any]


@dataclass(frozen=True)
class Nest:
    """The table of one field, and those of the fields inside it."""

    name: str
    schema: pa.Schema
    many: bool
    """Whether the field is a tuple. If not, it has one row or none."""
    parent_numbers: tuple[str, ...]
    number: str | None
    plain_fields: tuple[str, ...]
    inner: dict[str, "Nest"]

    def schemas(self) -> dict[str, pa.Schema]:
        """Its table and all below it."""
        below = [pair for inner in self.inner.values() for pair in inner.schemas().items()]
        return dict([(self.name, self.schema), *below])

    def rows(self, value: Any, numbers: Row | None = None) -> Iterator[tuple[str, Row]]:
        """The rows that hold a value of the field, each with the name of its table."""
        items = value if self.many else [] if value is None else [value]
        for place, item in enumerate(items, start=1):
            keys = (numbers or {}) | ({self.number: place} if self.number else {})
            yield self.name, keys | {name: getattr(item, name) for name in self.plain_fields}
            for name, inner in self.inner.items():
                yield from inner.rows(getattr(item, name), keys)

    def value(self, tables: Mapping[str, list[Row]]) -> Any:
        """The field's value from one run's rows, for pydantic to validate."""
        return self._values(tables)[()]

    def _values(self, tables: Mapping[str, list[Row]]) -> defaultdict[tuple[int, ...], Any]:
        """The value under each parent. A column that an older run lacks takes its field's default."""
        inner = {name: one._values(tables) for name, one in self.inner.items()}
        values: defaultdict[tuple[int, ...], Any] = defaultdict(list if self.many else lambda: None)
        for row in tables.get(self.name, ()):
            parent = tuple(row[name] for name in self.parent_numbers)
            own = (*parent, row[self.number]) if self.number else parent
            item = {name: row[name] for name in self.plain_fields if name in row}
            item |= {
                name: found[own] for name, found in inner.items() if own in found or self.inner[name].many
            }
            if self.many:
                values[parent].append(item)
            else:
                values[parent] = item
        return values


def nest(
    owner: type[Model],
    field: str,
    *,
    name: str | None = None,
    leading: Sequence[pa.Field] = (),
    numbered: bool = True,
    parents: Sequence[pa.Field] = (),
) -> Nest:
    """The tables of a model's field. The first also gets those `leading` columns that the model lacks.

    A tuple whose rows have keys of their own need not be `numbered`, unless models lie inside it.
    """
    about, name = owner.model_fields[field], name or field
    model, many = held_model(about.annotation), holds_many(about.annotation)
    if model is None or (many and about.default is None):
        raise TypeError(
            f"{owner.__name__}.{field} must hold a model, or a tuple of models that is never None"
        )
    nested = [key for key, one in model.model_fields.items() if held_model(one.annotation)]
    number = None
    if many and (numbered or nested):
        number = column(
            f"{_singular(field)}_number", INTEGER, f"The row's place in `{name}`, counted from 1."
        )
    keys = [*parents, *([number] if number else [])]
    own = columns_of(model, without=nested)
    extra = [one for one in leading if one.name not in model.model_fields]
    description = about.description or f"The {field} of the {owner.__name__.lower()}."
    return Nest(
        name=name,
        schema=table(description, RUN_ID, *keys, *extra, *own),
        many=many,
        parent_numbers=tuple(one.name for one in parents),
        number=number.name if number else None,
        plain_fields=tuple(one.name for one in own),
        inner={
            key: nest(model, key, name=f"{_singular(name)}_{key}", numbered=numbered, parents=keys)
            for key in nested
        },
    )


def _singular(name: str) -> str:
    return re.sub(r"(?<=bus|.ch)es$|(?<![su])s$", "", re.sub("ies$", "y", name))
