"""Switch states and SOP set-points over time.

sitings: where SOPs may go -> pool: good states for each -> estimates: their cost in every period
-> paths: the cheapest sequence -> option: solved and corrected -> record: the schedule, with its steps
"""

import time
from dataclasses import replace

from hsop.case import Case, CaseOverTime
from hsop.control import Control
from hsop.scheduling.record import write_schedule
from hsop.scheduling.search import excuse_worst_periods, search_schedule
from hsop.scheduling.sitings import find_sitings
from schemas.findings import InputError
from schemas.run import Outcome

__all__ = ["find_schedule"]


def find_schedule(case: Case, control: Control) -> Outcome:
    """The schedule of least cost within the limits, or the nearest one."""
    if not isinstance(case, CaseOverTime):
        cause = "A schedule needs load and generation over time."
        raise InputError.of("missing_profiles", cause, "Name a CSV or Parquet file with --profiles.")
    started, evaluations, searching = time.perf_counter(), 0, control.part(0.0, 0.8)
    while True:
        sitings = find_sitings(case.problem, searching.part(0.0, 0.25))
        draft = search_schedule(case, sitings.found, searching.part(0.25, 1.0))
        evaluations += sitings.evaluations
        before, excused = case.problem, excuse_worst_periods(case, draft)
        if (excused.excused_nodes, excused.excused_edges) == (before.excused_nodes, before.excused_edges):
            break
        case, searching = replace(case, problem=excused), replace(searching, on_progress=None)
        if control.stopped:
            break
    seconds, stopped = time.perf_counter() - started, control.stopped
    return Outcome(
        given=case.given(),
        schedule=write_schedule(case, draft, control.part(0.8, 1.0)),
        findings=case.findings,
        evaluations=evaluations,
        search_seconds=seconds,
        stopped_early=stopped,
    )
