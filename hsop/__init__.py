"""The planning engine: arrays in, plans out. It reads no files and prints nothing."""

from importlib import import_module

from hsop.control import Control
from schemas.feeder import Feeder
from schemas.profiles import Profiles
from schemas.run import Outcome
from schemas.study import Study

__all__ = ["Control", "check", "solve"]


def check(feeder: Feeder, study: Study) -> Outcome:
    """Solve a validated feeder as it stands."""
    from hsop.results.controls import with_hunting_findings
    from hsop.studies.check import check_feeder
    from hsop.studies.conditions import Snapshot

    return with_hunting_findings(check_feeder(Snapshot.prepare(feeder, study, None)))


def solve(
    feeder: Feeder, study: Study, profiles: Profiles | None = None, control: Control | None = None
) -> Outcome:
    """Work out what `study.kind` asks for. The outcome is not verified yet."""
    from hsop.results.controls import with_hunting_findings
    from hsop.studies.conditions import Snapshot

    # Each kind has a module of its name, which is imported only when it is needed.
    run = import_module(f"hsop.studies.{study.kind}").run
    control = (control or Control()).limited(study.time_limit_s)
    return with_hunting_findings(run(Snapshot.prepare(feeder, study, profiles), control))
