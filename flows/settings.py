"""Settings as the user wrote them, made into a study or into findings that say what is wrong."""

from collections.abc import Callable
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from flows.suggestions import suggest
from schemas import Finding, InputError, Study

Key = tuple[str | int, ...]
Place = Callable[[Key], dict[str, Any]]
"""Gives the fields of a finding that say where a setting was written."""

_FIXES = {
    "tuple_type": "Write a list, such as [1, 2].",
    "model_type": "Write a section or a table, with settings of its own.",
    "dict_type": "Write a section or a table, with settings of its own.",
}


def dotted(key: Key) -> str:
    """A setting's name as a study file has it, such as `sites.installed.site`."""
    return ".".join(part for part in key if isinstance(part, str))


def build_study(settings: dict[str, Any], place: Place) -> Study:
    """Validate settings, with every problem reported at once."""
    try:
        return Study.model_validate(settings)
    except ValidationError as error:
        problems = error.errors()
        # A list whose items are bad is also reported as too short, which would mislead.
        lists_with_bad_items = {problem["loc"][:-1] for problem in problems}
        raise InputError(
            _finding(problem, place)
            for problem in problems
            if not (problem["type"] == "too_short" and problem["loc"] in lists_with_bad_items)
        ) from None


def setting_names(model: type[BaseModel] = Study, prefix: str = "") -> list[str]:
    """The dotted name of every section and setting."""
    names = []
    for name, field in model.model_fields.items():
        names.append(prefix + name)
        for inner in (field.annotation, *getattr(field.annotation, "__args__", ())):
            if isinstance(inner, type) and issubclass(inner, BaseModel):
                names += setting_names(inner, f"{prefix}{name}.")
    return names


def _finding(problem: ErrorDetails, place: Place) -> Finding:
    code, cause, fix = _explain(problem)
    return Finding(severity="error", code=code, cause=cause, fix=fix, **place(problem["loc"]))


def _explain(problem: ErrorDetails) -> tuple[str, str, str]:
    kind, value, context = problem["type"], problem["input"], problem.get("ctx", {})
    if kind == "extra_forbidden":
        return "unknown_setting", "There is no such setting.", _suggest_setting(dotted(problem["loc"]))
    if kind == "missing":
        return "missing_setting", "This setting is missing.", "Add it."
    if kind == "value_error":
        return "bad_setting", f"{context['error']}.", "Change one of them."
    if kind == "literal_error":
        choices = context["expected"].split("'")[1::2]
        fix = suggest(str(value), choices, f"Choose from {', '.join(choices)}.")
    elif kind == "too_short":
        fix = f"Give at least {context['min_length']}."
    else:
        fix = _FIXES.get(kind) or f"{problem['msg'].replace('Input', 'It').partition(', unable')[0]}."
    return "bad_setting", f"{value!r} is not allowed here.", fix


def _suggest_setting(name: str) -> str:
    section, _, word = name.rpartition(".")
    known = [known.rpartition(".") for known in setting_names()]
    for home, _, leaf in known:
        if leaf == word:
            return f"It belongs under [{home}]." if home else "It belongs at the top, before any section."
    siblings = [leaf for home, _, leaf in known if home == section]
    return suggest(word, siblings, "docs/study.md lists the settings.")
