"""Settings as the user wrote them, made into a study or into findings that say what is wrong."""

import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from schemas import Finding, InputError, Study
from schemas.wording import is_unicode, suggest

Key = tuple[str | int, ...]
Place = Callable[[Key], dict[str, Any]]
"""Gives the fields of a finding that say where a setting was written."""

_Problem = tuple[Key, str, str, str]
"""A setting, and the code, cause and fix of what is wrong with it."""

BACKSLASH_FIX = "Write paths with / or in 'single quotes'."
_PATHS = ("feeder", "profiles", "store")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f]")
_FIXES = {
    "int_parsing": "Write a whole number.",
    "float_parsing": "Write a number, with a decimal point and no unit.",
    "bool_parsing": "Write true or false.",
    "path_type": "Write a path in quotes.",
    "tuple_type": "Write a list, such as [1, 2].",
    "model_type": "Write a section or a table, with settings of its own.",
    "dict_type": "Write a section or a table, with settings of its own.",
}


def dotted(key: Key) -> str:
    """A setting's name as a study file has it, such as `sites.installed.site`."""
    return ".".join(part for part in key if isinstance(part, str))


def build_study(settings: dict[str, Any], place: Place) -> Study:
    """Validate settings, with every problem reported at once."""
    problems = list(_slips(settings, ()))
    try:
        study = Study.model_validate(settings)
    except ValidationError as error:
        refused = error.errors()
        # A list whose items are bad is also reported as too short, which would mislead.
        lists = {each["loc"][:-1] for each in refused}
        problems += [
            _explain(each) for each in refused if each["type"] != "too_short" or each["loc"] not in lists
        ]
    if problems:
        raise InputError(
            Finding(severity="error", code=code, cause=cause, fix=fix, **place(key))
            for key, code, cause, fix in problems
        )
    return study


@cache
def setting_fields(model: type[BaseModel] = Study, prefix: str = "") -> dict[str, FieldInfo]:
    """Every section and setting, by its dotted name."""
    fields = {}
    for name, field in model.model_fields.items():
        fields[prefix + name] = field
        for inner in _types_within(field.annotation):
            if isinstance(inner, type) and issubclass(inner, BaseModel):
                fields |= setting_fields(inner, f"{prefix}{name}.")
    return fields


def choices_of(field: FieldInfo) -> list[str]:
    """The words that a setting, or each item of it, must be one of. Empty if it is free."""
    literals = (inner for inner in _types_within(field.annotation) if get_origin(inner) is Literal)
    return [choice for literal in literals for choice in get_args(literal)]


def _types_within(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _types_within(argument)


def _slips(value: Any, key: Key) -> Iterator[_Problem]:
    """What the model would accept, but cannot have been meant."""
    if isinstance(value, dict | list):
        for name, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _slips(item, (*key, name))
    elif isinstance(value, bool) and (field := setting_fields().get(dotted(key))):
        if {int, float} & set(_types_within(field.annotation)):
            yield key, "bad_setting", f"{str(value).lower()} is not allowed here.", "Write a number."
    elif isinstance(value, str | Path) and not is_unicode(
        str(Path(value).absolute() if key[0] in _PATHS else value)
    ):
        yield (
            key,
            "bad_setting",
            f"'{value}' is not UTF-8 text, or lies in a folder whose name is not.",
            "Rename it.",
        )
    elif isinstance(value, str) and key[0] in _PATHS and _CONTROL_CHARACTER.search(value):
        yield key, "bad_setting", f"The path {value!r} holds a control character.", BACKSLASH_FIX


def _explain(problem: ErrorDetails) -> _Problem:
    kind, key, value, context = problem["type"], problem["loc"], problem["input"], problem.get("ctx", {})
    if kind == "extra_forbidden":
        return key, "unknown_setting", "There is no such setting.", _suggest_setting(dotted(key))
    if kind == "missing":
        return key, "missing_setting", "This setting is missing.", "Add it."
    if kind == "value_error":
        return key, "bad_setting", f"{context['error']}.", "Correct the setting."
    if kind == "literal_error":
        choices = choices_of(setting_fields()[dotted(key)])
        fix = suggest(str(value), choices, f"Choose from {', '.join(choices)}.")
    elif kind == "too_short":
        fix = f"Give at least {context['min_length']}."
    else:
        fix = _FIXES.get(kind) or f"{problem['msg'].replace('Input', 'It')}."
    return key, "bad_setting", f"{value!r} is not allowed here.", fix


def _suggest_setting(name: str) -> str:
    section, _, word = name.rpartition(".")
    known = [known.rpartition(".") for known in setting_fields()]
    for home, _, leaf in known:
        if leaf == word:
            return f"It belongs under [{home}]." if home else "It belongs at the top, before any section."
    siblings = [leaf for home, _, leaf in known if home == section]
    return suggest(word, siblings, "docs/study.md lists the settings.")
