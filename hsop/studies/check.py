"""`hsop check`: the feeder as it stands."""

from hsop.studies.conditions import Snapshot, no_solution_error
from schemas.run import Outcome


def check_feeder(conditions: Snapshot) -> Outcome:
    """Solve the feeder without changing it."""
    given = conditions.given()
    if given is None:
        raise no_solution_error(conditions.problem.network.feeder, "as it stands")
    return Outcome(given=given, findings=conditions.findings)
