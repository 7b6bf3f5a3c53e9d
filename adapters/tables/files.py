"""Finds a feeder's tables among the files of a folder or an archive, or the sheets of a workbook."""

from collections.abc import Iterable
from pathlib import Path, PurePath

from adapters import archives
from adapters.tables.columns import TABLE_NAMES, key, meanings
from adapters.tables.rows import IsHeading, Table, find_table, split_text
from adapters.tables.text import decode
from adapters.tables.workbook import read_sheets
from schemas.findings import Finding, InputError
from schemas.reading import InputSettings
from schemas.wording import first_few

SUFFIXES = (".csv", ".tsv", ".txt")
_SINGULARS = {"bus": "buses", "branch": "branches", "switch": "switches", "profiles": "profiles"}
_STANDARD_NAMES = {name: name for name in TABLE_NAMES} | _SINGULARS
_STANDARD_NAMES |= {name.removesuffix("s"): name for name in TABLE_NAMES if name not in _SINGULARS.values()}


def table_named(title: str, settings: InputSettings) -> str | None:
    """The table that a file or sheet of this name holds."""
    own = {key(_stem(name)): table for table, name in settings.tables.items()}
    return (_STANDARD_NAMES | own).get(key(_stem(title)))


def is_text_table(name: str) -> bool:
    """Whether a file's name is that of delimited text."""
    return name.lower().endswith(SUFFIXES)


def _stem(name: str) -> str:
    name = PurePath(name).name
    while is_text_table(name):  # Windows hides the first suffix, and people add a second.
        name = name[: name.rindex(".")]
    return name


def load_text_tables(path: Path, settings: InputSettings) -> tuple[dict[str, Table], list[Finding]]:
    """The tables in a folder, not counting its sub-folders, or anywhere in an archive."""
    files = [file for file in archives.files_at(path, "*") if file == path or is_text_table(file.name)]
    contents = dict(archives.contents(files, lambda name, _: is_text_table(name)))
    considered = [
        file for file in contents if table_named(file, settings) or not file.lower().endswith(".txt")
    ]
    homes, findings = _assign(path, considered, settings)
    texts, guesses = decode({file: contents[file] for file in homes.values()}, settings.encoding)
    tables = {name: split_text(file, texts[file], _headings(name, settings)) for name, file in homes.items()}
    return tables, findings + guesses


def load_workbook_tables(path: Path, settings: InputSettings) -> tuple[dict[str, Table], list[Finding]]:
    """The tables in the sheets of a workbook."""
    sheets = read_sheets(path, lambda title: table_named(title, settings) in TABLE_NAMES)
    homes, findings = _assign(path, sheets, settings)
    return {
        name: find_table(f"{path}/{title}", sheets[title], _headings(name, settings))
        for name, title in homes.items()
    }, findings


def _headings(table: str, settings: InputSettings) -> IsHeading:
    known = meanings(table, settings.columns.get(table, {}))
    return lambda heading: key(heading) in known


def _assign(
    path: Path, titles: Iterable[str], settings: InputSettings
) -> tuple[dict[str, str], list[Finding]]:
    """The file or sheet of each table."""
    homes: dict[str, str] = {}
    unused = []
    for title in titles:
        table = table_named(title, settings)
        if table is None:
            unused.append(PurePath(title).name)
        elif table != "profiles" and homes.setdefault(table, title) != title:
            cause = f"Both {homes[table]} and {title} hold the {table}."
            raise InputError.of("repeated_table", cause, "Keep one of them.", file=str(path))
    for table in dict.fromkeys(("buses", *settings.tables)):
        if table not in homes and table != "profiles":
            cause = f"It has no table called {settings.tables.get(table, table)!r}"
            cause += f", only {first_few([*homes, *unused])}." if homes or unused else "."
            fix = f'Add or rename one, or map it in a study: [input] tables = {{ {table} = "YOUR NAME" }}.'
            raise InputError.of("missing_table", cause, fix, file=str(path))
    cause = f"These tables are not used: {first_few(unused)}."
    fix = f"Name any that should count after one of {', '.join(TABLE_NAMES)}."
    finding = Finding(severity="warning", code="unused_table", cause=cause, fix=fix, file=str(path))
    return homes, [finding] if unused else []
