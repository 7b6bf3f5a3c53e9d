"""The commands that plan, as Python functions."""

import os
from typing import TYPE_CHECKING, Protocol, TypeAlias

from flows import pipeline
from flows.study.file import feeder_locations, load_study
from schemas import Feeder, InputError, Run, Study
from schemas.builder import FeederBuilder, Origin
from schemas.feeder import TABLES
from schemas.reading import Reading
from schemas.study import StudyKind

if TYPE_CHECKING:
    from pandapower import pandapowerNet

    from hsop.control import Control

FeederLike: TypeAlias = "str | os.PathLike[str] | Feeder | pandapowerNet | None"
StudyLike: TypeAlias = str | os.PathLike[str] | Study | None


class Search(Protocol):
    """What the function of each kind of study takes and gives."""

    def __call__(
        self,
        feeder: FeederLike = None,
        study: StudyLike = None,
        *,
        publish: bool = False,
        control: "Control | None" = None,
    ) -> Run: ...


_ARGUMENTS = """

`feeder` is a path, a bundled name, a `Feeder` or a `pandapowerNet`; without one, the study's is used.
`study` is a `Study` or the path of a study file. With `publish`, the verified run also goes to the study's
store. `control` watches and stops the search. Bad input raises `InputError`.
"""


def check(feeder: FeederLike = None, study: StudyLike = None) -> Run:
    """Read and validate a feeder, and solve it as it stands. The result is `outcome.given`."""
    return pipeline.solve_as_given(prepare(feeder, _as_study(study)))


def _search(kind: StudyKind, summary: str) -> Search:
    def search(
        feeder: FeederLike = None,
        study: StudyLike = None,
        *,
        publish: bool = False,
        control: "Control | None" = None,
    ) -> Run:
        job = prepare(feeder, _as_study(study).model_copy(update={"kind": kind}))
        run = pipeline.verify(pipeline.search(job, control))
        if publish:
            pipeline.publish(run)
        return run

    search.__name__ = search.__qualname__ = kind
    search.__doc__ = summary + _ARGUMENTS
    return search


plan = _search("plan", "Find the best plan, which is `outcome.recommended`.")
pareto = _search("pareto", "Find the plans that no other plan beats, which are `outcome.plans`.")
schedule = _search("schedule", "Find switch states and set-points over time, which are `outcome.schedule`.")
compare = _search("compare", "Run algorithms side by side, giving `outcome.standings` and `outcome.trials`.")
outages = _search("outages", "Isolate a fault on each branch and resupply, giving `outcome.outages`.")
capacity = _search("capacity", "Find how much more load or generation fits, which is `outcome.capacity`.")


def prepare(feeder: FeederLike, study: Study) -> pipeline.Job:
    """Read a feeder in whatever form it comes, and validate the study against it."""
    if feeder is None or isinstance(feeder, str | os.PathLike):
        location = _only_feeder(study) if feeder is None else os.fspath(feeder)
        job = pipeline.read_input(pipeline.begin(location, study))
    else:
        job = pipeline.read_from_memory(_read_object(feeder, study), study)
    return pipeline.validate(job)


def _as_study(study: StudyLike) -> Study:
    if study is None or isinstance(study, Study):
        return study or Study()
    return load_study(os.fspath(study))


def _only_feeder(study: Study) -> str:
    locations = feeder_locations(study)
    if not locations:
        raise InputError.of(
            "no_feeder", "No feeder is named.", "Name a folder, a file, or a bundled one such as ieee33."
        )
    if len(locations) > 1:
        cause = f"The study names {len(locations)} feeders."
        raise InputError.of("many_feeders", cause, "Name one of them, or plan them all with `hsop run`.")
    return locations[0]


def _read_object(feeder: "Feeder | pandapowerNet", study: Study) -> Reading:
    if isinstance(feeder, Feeder):
        return _revalidate(feeder, study)
    if not isinstance(feeder, dict):
        raise TypeError(f"expected a path, a name, a Feeder or a pandapowerNet, not {type(feeder).__name__}")
    from adapters.pandapower.reader import read_net

    return read_net(feeder, study.input)


def _revalidate(feeder: Feeder, study: Study) -> Reading:
    """A feeder that was built or changed in Python has not been checked across its tables."""
    builder = FeederBuilder(feeder.name, feeder.name)
    builder.approximate = feeder.approximate
    for table in TABLES:
        for element in getattr(feeder, table):
            builder.add(table, Origin(table), dict(element))
    return builder.build(study.input.sources)
