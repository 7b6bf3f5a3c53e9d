"""When each study last looked at each feeder. A feeder that is unchanged adds no run, so only this says."""

import json
from contextlib import suppress
from datetime import datetime

import pyarrow as pa

from adapters.store.disk import read_if_there, replace_file
from adapters.store.layout import Layout
from schemas import Run
from schemas.columns import INSTANT, TEXT

SCHEMA = pa.schema(
    {"run_id": TEXT, "attempt_id": TEXT, "attempted_at": INSTANT, "overdue_at": INSTANT, "read_from": TEXT}
)


def note_attempt(
    layout: Layout, feeder_id: str, attempt: Run, run_id: str, overdue_at: datetime | None
) -> None:
    """Replace the note of a feeder in a study. The caller holds the store's lock."""
    key = [feeder_id, attempt.study.name, attempt.study.kind]
    note = {
        "key": key,
        "run_id": run_id,
        "attempt_id": attempt.run_id,
        "attempted_at": attempt.created_at,
        "overdue_at": overdue_at,
        "read_from": attempt.feeder_path,
    }
    lines = [json.dumps(note, default=datetime.isoformat).encode()]
    for line in read_if_there(layout.attempts).splitlines():
        with suppress(ValueError, LookupError, TypeError):
            other = json.loads(line)
            if other["key"] != key and other["run_id"] != run_id:
                lines.append(line)
    replace_file(layout.attempts, b"\n".join([*lines, b""]))
