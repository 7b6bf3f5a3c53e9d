"""What the verdict says of limits, fault levels and verification."""

from collections.abc import Sequence

from adapters.summary.blocks import Line, Verdict
from adapters.summary.caveats import PARTLY_VERIFIED
from adapters.summary.states import fault_levels_ka, violation_cells, worst_first
from adapters.summary.words import Names, count, figure, listing
from schemas import Plan, Run
from schemas.plan import Verification
from schemas.schedule import Schedule
from schemas.switching import Step


def limits_verdict(run: Run, answer: Plan | Schedule, names: Names, *, safe: bool) -> Verdict:
    """Whether a plan or schedule keeps the limits, and if not, its worst violation."""
    if answer.feasible and not answer.violations:
        return Verdict(checked=[limits_hold(run, safe=safe)])
    noun, broken = type(answer).__name__.lower(), count(len(answer.violations), "limit")
    if answer.violations and all(violation.out_of_reach for violation in answer.violations):
        text = f"This {noun} breaks {broken} that no switching can mend, and is the best for the rest."
    else:
        text = f"No {noun} was found that meets the limits. This is the nearest: it breaks {broken}."
    return Verdict(warnings=[Line(text + worst_violation(answer, names), "bad")])


def limits_hold(run: Run, *, safe: bool = True) -> Line:
    """The line for a state with no violation. It claims no more than was solved."""
    if run.feeder and run.feeder.approximate:
        return Line("The limits hold for the balanced equivalent only.", "warning")
    if not safe:
        return Line("The limits hold once the switching is done, but not on the way.", "warning")
    return Line("Every limit holds.", "good")


def worst_violation(answer: Plan | Schedule, names: Names) -> str:
    """A sentence to append, with the space before it."""
    if not answer.violations:
        return ""
    kind, where, value, limit, _ = violation_cells(worst_first(answer.violations)[0], names).values()
    return f" The worst violation is {kind}{where and f' at {where}'}: {value} against {limit}."


def fault_level_verdict(run: Run, state: Plan | None, steps: Sequence[Step] = ()) -> Verdict:
    """The highest fault current of each voltage level and on closed loops, or that none is known."""
    assert run.feeder is not None
    levels = [f"{figure(ka)} kA at {kv:g} kV" for kv, ka in fault_levels_ka(run, state).items()]
    if on_loops := [step.fault_current_ka for step in steps if step.fault_current_ka is not None]:
        levels.append(f"{figure(max(on_loops))} kA while a loop is closed")
    if not levels:
        unknown = any(each.in_service and each.short_circuit_mva is None for each in run.feeder.sources)
        cause = ", since a source's short-circuit power is not given" if unknown else ""
        return Verdict(unchecked=[Line(f"Fault levels were not checked{cause}.", "quiet")])
    found = Line(f"The highest three-phase fault current (IEC 60909) is {listing(levels)}.")
    if run.study.switching.max_fault_current_ka or any(each.short_circuit_ka for each in run.feeder.switches):
        return Verdict(checked=[found])
    unrated = Line("Fault levels were held against no limit, since no switch has a rating for them.", "quiet")
    return Verdict(checked=[found], unchecked=[unrated])


def verification_verdict(run: Run, verifications: Sequence[Verification | None]) -> Verdict:
    """How closely pandapower agrees on a plan or a schedule's periods, and what it only sampled."""
    done = [each for each in verifications if each]
    if not done:
        return Verdict(warnings=[Line("Not verified by pandapower.", "warning")])
    loss_kw = max(abs(each.loss_difference_kw) for each in done)
    voltage_pu = max(each.voltage_difference_pu for each in done)
    sampled = [Line(str(each), "quiet") for each in run.outcome.findings if each.code == PARTLY_VERIFIED]
    share = f" in {len(done):,} of {count(len(verifications), 'period')}" if len(verifications) > 1 else ""
    extent = f"{' in part,' if share else ' in part'}{share}" if sampled else share
    text = f"Verified by pandapower{extent}, to {loss_kw:.0e} kW and {voltage_pu:.0e} pu."
    return Verdict(checked=[Line(text, "quiet"), *sampled])
