"""Finds a feeder's tables among the files of a folder or an archive, or the sheets of a workbook."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from pathlib import Path, PurePath

from adapters import archives
from adapters.tables.asides import settle_comments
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
_STANDARD_NAMES |= {f"{kind}type{s}": "line_types" for kind in ("line", "cable") for s in ("", "s")}
_TABLE_WORD = re.compile(
    r"(?<![a-z])(bus(es)?|branch(es)?|switch(es)?|(source|transformer|load|generator|shunt)s?)(?![a-z])"
)
_DATA_SUFFIXES = (".csv", ".tsv", ".tab", ".dat", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".dbf")
_MOST_NAMED = 50
_REMARK_SUFFIXES = (".toml", ".py", ".md", ".html")
# The first release wrote ids that begin with # bare. Its feeders are known by this header, now in quotes.
_FIRST_RELEASE_MARK = "\ufeffname,approximate\r\n".encode()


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
    if path.is_dir():
        files = archives.files_at(path, "*")
        archives.check_limits(file for file in files if is_text_table(file.name))
        names = [str(file.relative_to(path)) for file in (*files, *archives.files_at(path, "*/*"))]
        files = [file for file in files if is_text_table(file.name)]
    else:
        files, names = [path], archives.member_names(path)

    def is_wanted(name: str, _head: bytes) -> bool:
        return is_text_table(name) and table_named(name, settings) in TABLE_NAMES

    contents = dict(archives.contents(files, is_wanted))
    others = [
        name
        for name in names
        if str(path / name) not in contents
        and _may_be_table(name if path.is_dir() else PurePath(name).name, settings)
    ]
    homes, findings = _assign(path, contents, others, settings)
    texts, guesses = decode({file: contents[file] for file in homes.values()}, settings.encoding)
    tables = {name: split_text(file, texts[file], _headings(name, settings)) for name, file in homes.items()}
    hashes_are_ids = "feeder" in homes and contents[homes["feeder"]].startswith(_FIRST_RELEASE_MARK)
    return tables, findings + guesses + settle_comments(tables, hashes_are_ids)


def _may_be_table(name: str, settings: InputSettings) -> bool:
    """Whether an unread file may be meant as a table: by its name, or as data beside the tables."""
    file = PurePath(name)
    if file.suffix.lower() in _REMARK_SUFFIXES or table_named(file.stem, settings) == "profiles":
        return False
    words = re.sub("(?<=[a-z])(?=[A-Z])", " ", file.stem).lower()
    known = [*TABLE_NAMES, *(_stem(own).lower() for own in settings.tables.values())]
    is_near = _TABLE_WORD.search(words) or get_close_matches(words, known, cutoff=0.75)
    return bool(is_near) or (file.suffix.lower() in _DATA_SUFFIXES and len(file.parts) == 1)


def load_workbook_tables(path: Path, settings: InputSettings) -> tuple[dict[str, Table], list[Finding]]:
    """The tables in the sheets of a workbook."""
    sheets = read_sheets(path, lambda title: table_named(title, settings) in TABLE_NAMES)
    others = [title for title in sheets if table_named(title, settings) is None]
    homes, findings = _assign(path, (title for title in sheets if title not in others), others, settings)
    tables = {
        name: find_table(f"{path}/{title}", sheets[title], _headings(name, settings))
        for name, title in homes.items()
    }
    return tables, findings + settle_comments(tables, hashes_are_ids=False)


def _headings(table: str, settings: InputSettings) -> IsHeading:
    known = meanings(table, settings.columns.get(table, {}))
    return lambda heading: key(heading) in known


def _assign(
    path: Path, titles: Iterable[str], unused: list[str], settings: InputSettings
) -> tuple[dict[str, str], list[Finding]]:
    """The file or sheet of each table."""
    homes: dict[str, str] = {}
    for title in titles:
        table = str(table_named(title, settings))
        if table != "profiles" and homes.setdefault(table, title) != title:
            cause = f"Both {homes[table]} and {title} hold the {table}."
            raise InputError.of("repeated_table", cause, "Keep one of them.", file=str(path))
    for table in dict.fromkeys(("buses", *settings.tables)):
        if table not in homes and table != "profiles":
            cause = f"It has no table called {settings.tables.get(table, table)!r}"
            cause += f", only {first_few([*homes, *unused])}." if homes or unused else "."
            fix = f'Add or rename one, or map it in a study: [input] tables = {{ {table} = "YOUR NAME" }}.'
            raise InputError.of("missing_table", cause, fix, file=str(path))
    cause = f"These tables are not used: {', '.join(unused[:_MOST_NAMED])}"
    cause += f" and {len(unused) - _MOST_NAMED} more." if len(unused) > _MOST_NAMED else "."
    fix = f"Put any that should count with the others, in their format, as one of {', '.join(TABLE_NAMES)}."
    finding = Finding(severity="warning", code="unused_table", cause=cause, fix=fix, file=str(path))
    return homes, [finding] if unused else []
