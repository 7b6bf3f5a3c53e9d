"""A user's Parquet file of profiles."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from adapters.profiles.remarks import Remarks
from adapters.profiles.sheet import Sheet, is_text
from schemas.findings import InputError

MAX_CELLS = 200_000_000


def read_parquet(path: Path, remarks: Remarks) -> Sheet:
    header, columns = [], []
    for name, cells in _columns(path):
        # pandas keeps its row numbers in a column once they are out of order.
        if name.startswith("__index") and pa.types.is_integer(cells.type):
            continue
        if pa.types.is_nested(cells.type):
            remarks.add("warning", "unused_column", f"The column '{name}' holds lists, and is not used.")
        else:
            header.append(name.strip())
            columns.append(cells)
    return Sheet(header, header, columns, np.arange(len(columns[0]) if columns else 0, dtype=np.int32) + 1)


def _columns(path: Path) -> Iterator[tuple[str, pa.Array]]:
    """One by one, since reading all at once takes four times their size."""
    try:
        schema = pq.read_schema(path)
        file = pq.ParquetFile(path, read_dictionary=[field.name for field in schema if is_text(field)])
        # Repeated values pack so well that the size of the file says little.
        if file.metadata.num_rows * file.metadata.num_columns > MAX_CELLS:
            cause, fix = f"It passes the limit of {MAX_CELLS:,} cells.", "Keep only the days to plan."
            raise InputError.of("too_large", cause, fix, file=str(path))
        for at, name in enumerate(schema.names):
            yield name, file.reader.read_column(at).combine_chunks()
    except (pa.ArrowException, OSError) as error:
        cause, fix = f"It is not a whole Parquet file: {error}", "Write it again."
        raise InputError.of("unreadable_file", cause, fix, file=str(path)) from None
