"""Checks all that a run found, from the validated feeder, before anything is published."""

import pkgutil
from importlib import import_module

from adapters.verification import studies
from adapters.verification.audit import Audit
from schemas.feeder import Feeder
from schemas.profiles import Profiles
from schemas.run import Outcome
from schemas.study import Study

# Plans come first, since the other studies build on them.
_NAMES = sorted((each.name for each in pkgutil.iter_modules(studies.__path__)), key="plans".__ne__)
_STUDIES = [import_module(f"{studies.__name__}.{name}") for name in _NAMES]


def verify_outcome(
    feeder: Feeder, study: Study, outcome: Outcome, profiles: Profiles | None = None
) -> Outcome:
    """The outcome with its differences from pandapower, and a finding for all that was not fully checked.

    Raises VerificationError if the two disagree.
    """
    audit = Audit(feeder, study, profiles, outcome.findings)
    for each in _STUDIES:
        outcome = each.verify(audit, outcome)
    return outcome.model_copy(update={"findings": audit.all_findings})
