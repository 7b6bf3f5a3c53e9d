"""What the checks of one run share: the grid, the study's rules, and the record of what went unchecked."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice

from adapters.verification.checks.switching import SwitchingRules
from adapters.verification.physics.circuit import NoSolutionError
from adapters.verification.physics.grid import Grid
from schemas.feeder import Feeder
from schemas.findings import Finding, VerificationError
from schemas.profiles import Profiles
from schemas.study import Study

PARTLY_VERIFIED = "partly_verified"
MOST_PROBLEMS_NAMED = 8
WORK_ALLOWED = 3_000_000
"""Nodes times periods that one part of a result may have solved: about two seconds."""
STATE_IN_PERIODS, STATE_IN_NODES = 3, 4_000
"""A new switch state takes as long as this many periods, and this many more nodes."""
CONTROL_IN_NODES = 20


class Audit:
    """The verification of one run."""

    def __init__(
        self, feeder: Feeder, study: Study, profiles: Profiles | None = None, findings: Iterable[Finding] = ()
    ) -> None:
        self.study, self.profiles = study, profiles
        self.findings = tuple(finding for finding in findings if finding.code != PARTLY_VERIFIED)
        with self.solving("the feeder"):
            self.grid = grid = Grid(feeder, study, profiles)
        self.rules = SwitchingRules(grid, self.findings)
        nodes, controls = len(grid.wiring.buses), len(grid.regulators) + len(grid.injections.controlled)
        self.most_periods = max(200, WORK_ALLOWED // (nodes + CONTROL_IN_NODES * controls))
        self.most_states = max(20, WORK_ALLOWED // (STATE_IN_PERIODS * nodes + STATE_IN_NODES))
        self._gaps: dict[str, None] = {}

    def about(self, feeder: Feeder, study: Study) -> "Audit":
        """The audit of a changed feeder or study. What it admits counts for this one."""
        other = Audit(feeder, study, self.profiles, self.findings)
        other._gaps = self._gaps
        return other

    def require(self, subject: str, *checks: Iterable[str]) -> None:
        """Raise VerificationError if the checks yield any problem."""
        if problems := list(islice(chain(*checks), MOST_PROBLEMS_NAMED)):
            raise VerificationError(f"Verification rejects {subject}: {'; '.join(problems)}.")

    @contextmanager
    def solving(self, subject: str) -> Iterator[None]:
        """Reject the subject if a power flow within has no solution."""
        try:
            yield
        except NoSolutionError as error:
            raise VerificationError(f"Verification rejects {subject}: {error}.") from None

    def admit(self, sentence: str) -> None:
        """Tell the user of something that was only sampled, or could not be checked."""
        self._gaps[sentence] = None

    def confirm_or_admit(self, subject: str, problems: Iterable[str], doubt: str | None) -> None:
        """As `require`, unless the check rests on a guess. `doubt` is then what to admit if it disagrees."""
        if doubt is None:
            self.require(subject, problems)
        elif any(problems):
            self.admit(doubt)

    @property
    def all_findings(self) -> tuple[Finding, ...]:
        """The run's findings, and one for each thing admitted."""
        gaps = (Finding(severity="info", code=PARTLY_VERIFIED, cause=sentence) for sentence in self._gaps)
        return (*self.findings, *gaps)
