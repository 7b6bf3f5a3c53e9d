"""True results for `test_every_field`, with a file for each study. A new file is found by itself.

Each has `results()`, which yields `Result`s that together fill all of the study's fields, and `UNCHECKED`,
which gives the reason for each `Model.field` that verification does not check.
"""

from typing import NamedTuple

import hsop
from schemas import Feeder, Outcome, Study
from schemas.profiles import Profiles


class Result(NamedTuple):
    feeder: Feeder
    study: Study
    outcome: Outcome
    profiles: Profiles | None = None


def worked_out(feeder, profiles=None, **settings):
    study = Study(**{"sops": 0, "threads": 1} | settings)
    return Result(feeder, study, hsop.solve(feeder, study, profiles), profiles)
