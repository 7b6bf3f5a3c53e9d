"""What the data is: the models of feeder, study and results."""

from schemas.feeder import Feeder
from schemas.findings import Finding, InputError, VerificationError
from schemas.plan import Plan
from schemas.run import Outcome, Run
from schemas.study import Study

__all__ = ["Feeder", "Finding", "InputError", "Outcome", "Plan", "Run", "Study", "VerificationError"]
