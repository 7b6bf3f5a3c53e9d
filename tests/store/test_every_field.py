"""A run in which no field has its default, so that a field that the store forgets is noticed."""

from datetime import UTC, datetime
from itertools import count
from types import NoneType, UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

from adapters.store import Store
from schemas import Outcome
from tests.store.samples import sample

# These count from 0, and point at the only period or state.
PLACES = {"state", "period"}


def made_up(kind, default, numbers):
    origin, parts = get_origin(kind), get_args(kind)
    if origin in (Annotated, Union, UnionType):
        return made_up(next(part for part in parts if part is not NoneType), default, numbers)
    if origin is Literal:
        return next((part for part in parts if part != default), default)
    if origin is tuple:
        return tuple(made_up(part, None, numbers) for part in parts if part is not ...)
    if hasattr(kind, "model_fields"):
        fields = kind.model_fields.items()
        return {
            name: 0
            if name in PLACES and int in (field.annotation, *get_args(field.annotation))
            else made_up(field.annotation, field.default, numbers)
            for name, field in fields
        }
    number = next(numbers)
    time = datetime(2026, 1, 1, tzinfo=UTC)
    return {str: f"x{number}", int: number, float: number + 0.5, bool: default is not True, datetime: time}[
        kind
    ]


def test_every_field_of_an_outcome_comes_back(tmp_path):
    run = sample("full", outcome=Outcome.model_validate(made_up(Outcome, None, count(1))))
    Store(tmp_path).publish(run)
    assert Store(tmp_path).load("full").outcome.model_dump() == run.outcome.model_dump()
