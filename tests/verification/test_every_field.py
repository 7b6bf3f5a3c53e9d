"""Falsifies every published field in turn. A new field fails here until it has a check or a stated reason."""

import importlib
import pkgutil
from datetime import datetime, timedelta
from functools import cache
from typing import Literal, get_args, get_origin

import pytest
from pydantic import BaseModel

from adapters.verification.verify import verify_outcome
from schemas import Outcome, VerificationError
from tests.verification import published

STUDIES = [
    importlib.import_module(f"{published.__name__}.{each.name}")
    for each in pkgutil.iter_modules(published.__path__)
]
UNCHECKED = {field: reason for study in STUDIES for field, reason in study.UNCHECKED.items()}


def models_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [model for each in get_args(annotation) for model in models_in(each)]


def fields_of(model):
    """`Model.field` for all that a model publishes, down to the fields that have a stated reason."""
    for name, info in model.model_fields.items():
        yield (field := f"{model.__name__}.{name}")
        if field not in UNCHECKED:
            for inner in models_in(info.annotation):
                yield from fields_of(inner)


def places_in(value, path=()):
    """Each field that holds something, with the names and numbers that lead to it."""
    if isinstance(value, tuple):
        for index, each in enumerate(value):
            if isinstance(each, BaseModel):
                yield from places_in(each, (*path, index))
    elif isinstance(value, BaseModel):
        for name, inner in value:
            if inner is not None and inner != ():
                yield (
                    f"{type(value).__name__}.{name}",
                    (*path, name),
                    inner,
                    type(value).model_fields[name].annotation,
                )
                yield from places_in(inner, (*path, name))


def lies(value, annotation=None):
    """Other values of the same type: a slightly wrong one, and an empty one."""
    if type(None) in get_args(annotation):
        yield None
    if get_origin(annotation) is Literal:
        yield next(each for each in get_args(annotation) if each != value)
    elif isinstance(value, tuple):
        yield value[:-1]
        yield from ((lie, *value[1:]) for lie in lies(value[0]) if not isinstance(value[0], BaseModel))
    elif isinstance(value, bool):
        yield not value
    elif isinstance(value, int):
        yield value + 1
    elif isinstance(value, float):
        yield value + 0.02 * abs(value) + 0.05
    elif isinstance(value, str):
        yield f"{value}?"
    elif isinstance(value, datetime):
        yield value + timedelta(hours=1)
    elif annotation is not None and isinstance(value, BaseModel):
        yield from (
            () if any(each.is_required() for each in type(value).model_fields.values()) else [type(value)()]
        )
    elif not isinstance(value, BaseModel):
        pytest.fail(f"teach `lies` to falsify a {type(value).__name__}")


def replaced(value, path, new):
    if not path:
        return new
    head, *rest = path
    if isinstance(head, int):
        return (*value[:head], replaced(value[head], rest, new), *value[head + 1 :])
    return value.model_copy(update={head: replaced(getattr(value, head), rest, new)})


@cache
def samples():
    """For each field, one true result for each route to it, such as a plan's steps and a schedule's."""
    found = {}
    for study in STUDIES:
        for result in study.results():
            assert verify_outcome(*result).load_room == result.outcome.load_room
            for field, path, value, annotation in places_in(result.outcome):
                route = (*(name for name in path if isinstance(name, str)), bool(value))
                found.setdefault(field, {}).setdefault(route, (result, path, value, annotation))
    return found


@pytest.mark.parametrize("field", sorted(set(fields_of(Outcome)) - UNCHECKED.keys()))
def test_a_falsified_field_is_rejected(field):
    assert field in samples(), "No result in `published` fills this field. Add one, or a reason in UNCHECKED."
    if field.startswith("Outcome."):
        return  # These hold whole results, and to leave one out makes no false claim.
    accepted = []
    for result, path, value, annotation in samples()[field].values():
        for lie in lies(value, annotation):
            try:
                verified = verify_outcome(*result._replace(outcome=replaced(result.outcome, path, lie)))
            except VerificationError:
                continue
            if getattr(verified, path[0]):  # A false room for load is withheld, and its plan stands.
                accepted.append((path, lie))
    assert accepted == []


def test_each_reason_is_for_a_field_that_exists():
    assert UNCHECKED.keys() <= set(fields_of(Outcome))
    assert all(UNCHECKED.values())
