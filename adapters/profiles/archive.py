"""Bound profiles as one Parquet file, which a run keeps so that it can be repeated and exported."""

import io
import json

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from adapters.profiles.clock import local_times
from schemas.profiles import Profiles

ATTACHMENT = "profiles.parquet"
_BINDING_KEY = b"hsop.binding"
_TIME_COLUMNS = 3
# Writing copies the values, so a year is written in parts.
_PERIODS_AT_ONCE = 2**13


def profiles_to_parquet(profiles: Profiles) -> bytes:
    """A row for each period and a column for each series. Which element follows which is in the metadata."""
    binding = {
        name: getattr(profiles, name).tolist()
        for name in ("p_series", "q_series", "p_scale_kw", "q_scale_kvar")
    }
    schema = _periods(profiles, slice(1)).schema.with_metadata({_BINDING_KEY: json.dumps(binding)})
    sink = io.BytesIO()
    with pq.ParquetWriter(sink, schema, compression="zstd") as writer:
        for start in range(0, len(profiles.times), _PERIODS_AT_ONCE):
            writer.write_table(_periods(profiles, slice(start, start + _PERIODS_AT_ONCE)))
    pa.default_memory_pool().release_unused()
    return sink.getvalue()


def _periods(profiles: Profiles, some: slice) -> pa.Table:
    times = profiles.times[some]
    columns = {
        "time": pa.array([round(time.timestamp()) for time in times], pa.timestamp("s", "UTC")),
        "utc_offset_s": [offset.total_seconds() if (offset := time.utcoffset()) else 0.0 for time in times],
        "hours": profiles.hours[some],
        **{f"series_{number}": series for number, series in enumerate(profiles.values[some].T)},
    }
    return pa.table(columns)


def profiles_from_parquet(data: bytes) -> Profiles:
    """The profiles that `profiles_to_parquet` wrote."""
    table = pq.ParquetFile(pa.BufferReader(data)).read()
    binding = json.loads(table.schema.metadata[_BINDING_KEY])
    times_s = table["time"].to_numpy().astype("datetime64[s]").astype(np.int64)
    return Profiles(
        times=local_times(times_s, table["utc_offset_s"].to_numpy().astype(np.int64)),
        hours=np.array(table["hours"]),
        values=np.column_stack([series.to_numpy() for series in table.columns[_TIME_COLUMNS:]]),
        p_series=np.array(binding["p_series"], dtype=np.int64),
        q_series=np.array(binding["q_series"], dtype=np.int64),
        p_scale_kw=np.array(binding["p_scale_kw"], dtype=np.float64),
        q_scale_kvar=np.array(binding["q_scale_kvar"], dtype=np.float64),
    )
