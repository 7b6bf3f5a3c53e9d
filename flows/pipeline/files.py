"""Writing a file or folder so that it appears whole or not at all."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a path to write to, and rename it to `path` once that has succeeded."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".hsop-") as folder:
        draft = Path(folder, path.name)
        yield draft
        draft.replace(path)
