"""Study files: TOML, with paths relative to the file."""

import codecs
import glob
import re
import tomllib
from pathlib import Path
from typing import Any

from adapters.inputs import bundled_names
from flows.study.settings import BACKSLASH_FIX, Key, build_study, dotted
from schemas import InputError, Study

_TOML_PLACE = re.compile(r" \(at (?:line (\d+), column \d+|end of document)\)$")
_HEADER = re.compile(r"\s*\[\[?([^\]=,]+)\]\]?\s*(?:#.*)?$")
_ASSIGNMENT = re.compile(r"\s*([\w.\"' -]+?)\s*=")


def load_study(path: str | Path) -> Study:
    """Read a study file. Its paths come back absolute, and its patterns unexpanded."""
    path = Path(path)
    text = _read_text(path)

    def place(key: Key) -> dict[str, Any]:
        return {"file": str(path), "row": _line_of(key, text), "column": dotted(key) or None}

    study = build_study({"name": path.stem, **_parse(text, path)}, place)
    folder = path.absolute().parent
    return study.model_copy(
        update={
            "feeder": tuple(_anchor_feeder(location, folder) for location in study.feeder),
            "profiles": study.profiles and _anchor(study.profiles, folder),
            "store": _anchor(study.store, folder),
        }
    )


def feeder_locations(study: Study) -> list[str]:
    """Each feeder that a study names, once, with patterns expanded in order of name.

    A pattern that matches nothing is kept, so that it fails as a missing feeder does.
    """
    locations: list[str] = []
    for entry in study.feeder:
        path = Path(entry)
        # Only what follows the last folder that exists is a pattern: a folder's name may have brackets.
        root = next((folder for folder in path.parents if folder.is_dir()), Path())
        pattern = str(path.relative_to(root))
        matches = [] if path.exists() else glob.glob(pattern, root_dir=root, recursive=True)  # noqa: PTH207
        locations += sorted(str(root / match) for match in matches) or [entry]
    return list(dict.fromkeys(locations))


def _anchor(path: Path, folder: Path) -> Path:
    return (folder / _expand_home(path)).resolve()


def _anchor_feeder(location: str, folder: Path) -> str:
    if location in bundled_names() and not (folder / location).exists():
        return location
    return str(folder / _expand_home(Path(location)))


def _expand_home(path: Path) -> Path:
    # Any other name that begins with ~ is a file's own.
    return path.expanduser() if path.parts[:1] == ("~",) else path


def _read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        cause = f"The study file cannot be read: {error.strerror}."
        raise InputError.of("missing_file", cause, "Name a TOML file.", file=str(path)) from None
    utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return data.decode("utf-16" if utf16 else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError.of(
            "bad_encoding", "This is not UTF-8 text.", "Save the study as UTF-8.", file=str(path), row=line
        ) from None


def _parse(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        place = _TOML_PLACE.search(str(error))
        lines = text.split("\n")
        line = int(place[1]) if place and place[1] else len(lines)
        cause = f"This is not valid TOML: {_TOML_PLACE.sub('', str(error))}."
        raise InputError.of("bad_toml", cause, _toml_fix(lines[line - 1]), file=str(path), row=line) from None


def _toml_fix(line: str) -> str:
    if "\\" in line:
        return BACKSLASH_FIX
    if re.search(r"=\s*\d+,\d", line):
        return "Write decimals with a point, and lists in [brackets]."
    return 'Write each setting once, as name = value, with text in "quotes" and true or false in lower case.'


def _line_of(key: Key, text: str) -> int | None:
    """The line that sets `key`, or else the nearest table around it. tomllib keeps no positions."""
    lines: dict[Key, int] = {}
    section: Key = ()
    for number, line in enumerate(text.split("\n"), start=1):
        if header := _HEADER.match(line):
            section = _split(header[1])
            if "[[" in line:
                lines.setdefault(section, number)
                section += (sum(known[:-1] == section for known in lines),)
            lines[section] = number
        elif assignment := _ASSIGNMENT.match(line):
            lines.setdefault(section + _split(assignment[1]), number)
    return next((lines[key[:depth]] for depth in range(len(key), 0, -1) if key[:depth] in lines), None)


def _split(name: str) -> Key:
    return tuple(part.strip(" \"'") for part in name.split("."))
