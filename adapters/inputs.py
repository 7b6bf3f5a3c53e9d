"""Finds a feeder, tells its format from its content, and hands it to that format's reader."""

import hashlib
import re
from pathlib import Path
from typing import Literal

from adapters import archives
from adapters.foreign import refuse_foreign
from adapters.tables.files import is_text_table, table_named
from adapters.tables.reader import read_tables
from schemas.findings import InputError
from schemas.reading import InputSettings, Reading
from schemas.wording import is_unicode, suggest

Format = Literal["csv", "xlsx", "cim", "pandapower", "matpower"]

_BUNDLED = Path(__file__).parent / "feeders"
_MATPOWER = re.compile(rb"^\s*(function\b|mpc\.\w+\s*=)", re.MULTILINE)
_FORMATS = "a folder or zip of CSV tables, an .xlsx workbook, a CIM set, pandapower JSON or a MATPOWER case"


def bundled_names() -> tuple[str, ...]:
    """The feeders that come with hsop."""
    return tuple(sorted(path.parent.name for path in _BUNDLED.glob("*/buses.csv")))


def locate(location: str | Path) -> Path:
    """The path of a feeder. The user's own comes before a bundled one; a table stands for its folder."""
    path = Path(location)
    if not is_unicode(str(path.absolute())):
        cause, fix = "The path is not UTF-8 text, so it cannot be stored.", "Rename the file or folder."
        raise InputError.of("bad_path", cause, fix, file=str(path.absolute()))
    if path.is_file() and is_text_table(path.name) and table_named(path.name, InputSettings()):
        return path.parent
    if path.is_file() or path.is_dir():
        return path
    if str(location) in bundled_names():
        return _BUNDLED / location
    fix = f"Check the path, or name a bundled feeder. {suggest(path.name, bundled_names(), '')}"
    raise InputError.of("missing_file", "There is no such file or folder.", fix, file=str(location))


def read_feeder(location: str | Path, settings: InputSettings | None = None) -> Reading:
    """Read and validate a feeder in any format."""
    settings = settings or InputSettings()
    form, path = _recognise(locate(location))
    archives.check_limits([] if path.is_dir() else [path])
    try:
        return _read(form, path, settings)
    except InputError:
        # Another program's tables can be read through a study's mapping, whose errors then say more.
        if not settings.columns:
            refuse_foreign(path)
        raise


def _read(form: Format, path: Path, settings: InputSettings) -> Reading:
    match form:
        case "csv" | "xlsx":
            return read_tables(path, settings, form)
        case "cim":
            from adapters.cim import read_cim

            return read_cim(path, settings)
        case "pandapower":
            from adapters.pandapower.reader import read_json

            return read_json(path, settings)
        case "matpower":
            from adapters.matpower import read_matpower

            return read_matpower(path, settings)


def input_hash(location: str | Path, settings: InputSettings | None = None) -> str:
    """SHA-256 of the files that make up a feeder, wherever they lie and whatever lies beside them.

    Only `settings` tell which text files hold tables. Without them, all are taken to.
    """
    form, path = _recognise(locate(location))
    files = _text_tables(path) if form == "csv" else _cim_files(path) if form == "cim" else []
    digest = hashlib.sha256()
    files = files if path.is_dir() else [path]
    archives.check_limits(files)
    if settings and form == "csv" and path.is_dir():
        files = [file for file in files if table_named(file.name, settings)]
    for file in files:
        digest.update(bytes(file.relative_to(path)) + archives.content_digest(file))
    return digest.hexdigest()


def default_profiles(location: str | Path) -> Path | None:
    """The profiles in a feeder's own folder."""
    path = locate(location)
    files = archives.files_at(path, "*") if path.is_dir() else []
    return next((file for file in files if file.name.lower() in ("profiles.csv", "profiles.parquet")), None)


def _text_tables(folder: Path) -> list[Path]:
    return [file for file in archives.files_at(folder, "*") if is_text_table(file.name)]


def _cim_files(folder: Path) -> list[Path]:
    heads = ((file, archives.head_of(file)) for file in archives.files_at(folder))
    return [
        file
        for file, head in heads
        if archives.is_xml(file.name, head)
        or (archives.is_archive(file.name, head) and _format(file) == "cim")
    ]


def _recognise(path: Path) -> tuple[Format, Path]:
    """The format, and the path for its reader: a folder that holds one feeder file stands for that file."""
    if not path.is_dir():
        if form := _format(path):
            return form, path
    else:
        tables = _text_tables(path)
        if any(table_named(file.name, InputSettings()) == "buses" for file in tables):
            return "csv", path
        if _cim_files(path):
            return "cim", path
        found = [(form, file) for file in archives.files_at(path, "*") if (form := _format(file))]
        if len(found) == 1:
            return found[0]
        if any(file.suffix.lower() != ".txt" for file in tables):
            return "csv", path
    refuse_foreign(path)
    cause = "It holds no single feeder." if path.is_dir() else "Its format is not one that hsop reads."
    raise InputError.of("unknown_format", cause, f"Name {_FORMATS}.", file=str(path))


def _format(file: Path) -> Format | None:
    head = archives.head_of(file)
    if archives.is_archive(file.name, head):
        names = archives.member_names(file)
        if archives.OFFICE_MARK in names:
            return "xlsx" if any(name.startswith("xl/") for name in names) else None
        is_cim = any(archives.is_xml(name, b"") or archives.is_archive(name, b"") for name in names)
        return "csv" if any(map(is_text_table, names)) and not is_cim else "cim"
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if text.startswith(b"{"):
        return "pandapower"
    if archives.is_xml(file.name, head):
        return "cim"
    return (
        "matpower"
        if file.suffix.lower() in (".m", ".mat") or text.startswith(b"MATLAB ") or _MATPOWER.search(text)
        else None
    )
