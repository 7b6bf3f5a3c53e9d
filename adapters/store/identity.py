"""Which runs are of the same feeder, however its path is spelt and wherever the site has moved."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from schemas.reading import InputSettings

if TYPE_CHECKING:
    import pyarrow as pa

COLUMNS = ("run_id", "feeder_id", "feeder_path", "feeder_from_store", "input_hash")


def plain_path(location: str | Path) -> Path:
    """A feeder's absolute path without `..`. A table stands for its folder.

    Links stay as they are spelt, since one such as `current` may lead to another export each day.
    """
    from adapters.tables.files import is_text_table, table_named

    path = Path(location).absolute()
    if ".." in path.parts:
        after = path.parts[::-1].index("..")
        stem = path.parents[after - 1] if after else path
        path = Path(os.path.realpath(stem), path.relative_to(stem))
    is_table = is_text_table(path.name) and table_named(path.name, InputSettings()) and not path.is_dir()
    return path.parent if is_table else path


def identity_of(feeder_path: str, input_hash: str, root: Path, index: "pa.Table") -> dict[str, str | None]:
    """`feeder_id` and `feeder_from_store` for a run that joins the runs in `index`."""
    if not Path(feeder_path).is_absolute():
        return {"feeder_id": feeder_path, "feeder_from_store": None}
    path = plain_path(feeder_path)
    from_store = _from_store(path, root)
    known = _known_id(path, from_store, input_hash, index)
    return {"feeder_id": known or str(path), "feeder_from_store": from_store}


def identity_in_format_1(feeder_path: str, store_then: Path, store_now: Path) -> dict[str, str | None]:
    """The same for a run that did not record them. Its settings say where the store was, if in full."""
    if not Path(feeder_path).is_absolute():
        return {"feeder_id": feeder_path, "feeder_from_store": None}
    path = Path(os.path.realpath(plain_path(feeder_path)))
    root = store_then if store_then.is_absolute() else store_now
    return {"feeder_id": str(path), "feeder_from_store": _from_store(path, root)}


def _known_id(path: Path, from_store: str | None, input_hash: str, index: "pa.Table") -> str | None:
    """The id of the feeder that this one is, by the surest sign first."""
    columns = [index[name].to_pylist()[::-1] for name in COLUMNS[1:]]
    # Each way in which a feeder has been named, the newest first.
    earlier = list(
        dict.fromkeys(row for row in zip(*columns, strict=True) if row[0] and os.path.isabs(row[1]))  # noqa: PTH117
    )
    for feeder_id, was, _, _ in earlier:
        if was == str(path):
            return feeder_id
    real = os.path.realpath(path)
    leads_to = {was: os.path.realpath(was) for was in {row[1] for row in earlier}}
    for feeder_id, was, _, _ in earlier:
        if real in (leads_to[was], feeder_id):
            return feeder_id
    for feeder_id, _, was_from_store, _ in earlier:
        if from_store and was_from_store == from_store:
            return feeder_id
    for feeder_id, was, _, was_hash in earlier:
        # The feeder alone has moved. Two copies that both exist are two feeders.
        if input_hash and was_hash == input_hash and Path(was).name == path.name and not Path(was).exists():
            return feeder_id
    return None


def _from_store(path: Path, root: Path) -> str | None:
    """The store's own path has no links, so the folders that both share are taken without theirs."""
    for folder in path.parents:
        if root.is_relative_to(real := Path(os.path.realpath(folder))):
            return Path(os.path.relpath(real / path.relative_to(folder), root)).as_posix()
    return None
