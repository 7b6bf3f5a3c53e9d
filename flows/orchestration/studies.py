"""A study file, checked for what it takes to run with no one watching."""

import tempfile
from pathlib import Path

from flows.study.file import load_study
from schemas import InputError, Study


def load_runnable(study_file: str | Path, store: str | Path | None = None) -> Study:
    """Read a study that names feeders, and whose store takes results."""
    study = load_study(study_file)
    if not study.feeder:
        fix = 'Add one, such as feeder = "ieee33" or feeder = "exports/*".'
        raise InputError.of("no_feeder", "No feeder is named.", fix, file=str(study_file), column="feeder")
    if store is not None:
        study = study.model_copy(update={"store": Path(store).resolve()})
    try:
        study.store.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=study.store).close()
    except OSError as error:
        cause = f"Results cannot be stored here: {error.strerror}."
        raise InputError.of("bad_store", cause, "Name another store.", file=str(study.store)) from None
    return study
