"""All that a program written against a release can rely on is still there."""

import json
from pathlib import Path

import pytest

from tests.releases.interface import interface

RELEASES = {path.stem: json.loads(path.read_text()) for path in Path(__file__).parent.glob("*.json")}


def shape(value, path=""):
    """Each field of an answer with the kind of its value. An empty value has no kind."""
    if isinstance(value, dict):
        return {each for name, inner in value.items() for each in shape(inner, f"{path}.{name}")} | {path}
    if isinstance(value, list):
        return {each for inner in value for each in shape(inner, f"{path}[]")} | {f"{path}: list"}
    return {path} if value is None else {path, f"{path}: {type(value).__name__}"}


@pytest.mark.parametrize("version", RELEASES)
def test_a_program_written_against_a_release_keeps_working(version, tmp_path):
    then = RELEASES[version]
    now = interface(tmp_path, then["answers"])
    for part in ("arguments", "attributes", "flags"):
        assert set(then[part]) - set(now[part]) == set()
    assert [each for each in now["columns"] if each in then["columns"]] == then["columns"]
    for line, answer in then["answers"].items():
        assert now["answers"][line]["exit"] == answer["exit"], line
        assert shape(answer["json"]) - shape(now["answers"][line]["json"]) == set(), line
