"""Answers for small random grids, beside brute force: `python -m benchmarks.exactness`."""

import argparse
import sys
import traceback
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from benchmarks.measuring import Result, report
from tests.exactness.agreement import check_plan_and_front, check_schedule

Check = Callable[[int, bool], str]


def kind_of_case(check: Check, verified_every: int, seed: int) -> str | None:
    try:
        return check(seed, seed % verified_every == 0)
    except Exception as error:
        line = traceback.extract_tb(error.__traceback__)[-1].line
        print(f"{check.__name__}({seed}): {error!r} at {line}", file=sys.stderr)
        return None


def measure(name: str, check: Check, arguments: argparse.Namespace) -> Result:
    with ProcessPoolExecutor(arguments.processes) as pool:
        seeds = range(arguments.first, arguments.first + arguments.grids)
        cases = Counter(pool.map(partial(kind_of_case, check, arguments.verified_every), seeds, chunksize=10))
    wrong = cases.pop(None, 0)
    kinds = "; ".join(f"{count} {kind}" for kind, count in cases.most_common())
    return Result(
        f"{name} of {len(seeds):,} grids", f"{wrong} disagree ({kinds})", "none disagrees", not wrong
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--grids", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--verified-every", type=int, default=10, help="how often pandapower verifies too")
    parser.add_argument("--processes", type=int)
    arguments = parser.parse_args()
    checks = {"Plans and Pareto sets": check_plan_and_front, "Schedules": check_schedule}
    return report(measure(name, check, arguments) for name, check in checks.items())


if __name__ == "__main__":
    sys.exit(main())
