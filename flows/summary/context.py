"""What every summary says around its result: the feeder, the assumptions, findings and verification."""

import shlex
from collections.abc import Sequence
from pathlib import Path

from flows.summary.blocks import Block, Line, Tone
from flows.summary.words import count
from schemas import Finding, Plan, Run
from schemas.findings import Severity
from schemas.plan import Verification
from schemas.schedule import Schedule

_MOST_FINDINGS_OF_A_KIND = 3
_TONES: dict[Severity, Tone] = {"error": "bad", "warning": "warning", "info": "quiet"}


def title(run: Run) -> Line:
    """The feeder's name and size."""
    if (feeder := run.feeder) is None:
        return Line(run.feeder_name, "heading")
    tables = {
        "bus": feeder.buses,
        "branch": feeder.branches,
        "transformer": feeder.transformers,
        "switch": feeder.switches,
        "source": feeder.sources,
    }
    sizes = ", ".join(count(len(rows), noun) for noun, rows in tables.items() if rows)
    return Line(f"{run.feeder_name}: {sizes}", "heading")


def finding_lines(findings: Sequence[Finding]) -> list[Block]:
    """Findings from grave to mild, with only the first few of each kind."""
    kinds: dict[tuple[Severity, str], list[Finding]] = {}
    for finding in sorted(findings, key=lambda each: list(_TONES).index(each.severity)):
        kinds.setdefault((finding.severity, finding.code), []).append(finding)
    lines: list[Block] = [Line("Findings", "heading")] if findings else []
    for (severity, code), alike in kinds.items():
        lines += [Line(f"{severity}: {each}", _TONES[severity]) for each in alike[:_MOST_FINDINGS_OF_A_KIND]]
        if (rest := len(alike) - _MOST_FINDINGS_OF_A_KIND) > 0:
            lines.append(Line(f"... and {rest:,} more of this kind ({code}), which --json lists.", "quiet"))
    return lines


def caveats(run: Run) -> list[Block]:
    """What the figures rest on."""
    study = run.study
    physical = f"physical, with {100 * study.converter_loss:g} % converter loss"
    ideal = "ideal, with no converter or conductor loss, so real SOPs will save less"
    model = physical if study.sop_model == "physical" else ideal
    bands = {study.voltage_band_pu(bus) for bus in run.feeder.buses} if run.feeder else set()
    band = "{:g} to {:g} pu".format(*bands.pop()) if len(bands) == 1 else "each bus's own"
    lines: list[Block] = [Line(f"Voltage limits: {band}. SOP model: {model}.")]
    if run.feeder and run.feeder.approximate:
        lines.append(
            Line("Approximate: the feeder is the balanced equivalent of an unbalanced model.", "warning")
        )
    if run.outcome.stopped_early:
        lines.append(Line("The search was stopped early, so this is the best found so far.", "warning"))
    return lines


def limits_verdict(answer: Plan | Schedule) -> Line:
    """Whether the answer keeps the limits."""
    noun, violations = type(answer).__name__.lower(), answer.violations
    broken = count(len(violations), "limit")
    if violations and all(violation.out_of_reach for violation in violations):
        return Line(
            f"This {noun} breaks {broken} that no switching can mend, and is the best for the rest.", "bad"
        )
    if not answer.feasible:
        return Line(
            f"No {noun} was found that meets the limits. This is the nearest: it breaks {broken}.", "bad"
        )
    return Line("Every limit holds.", "good")


def verification_line(verifications: Sequence[Verification | None]) -> list[Block]:
    """How closely pandapower agrees, over one plan or over the periods that it solved."""
    done = [each for each in verifications if each]
    if not done:
        return []
    loss_kw = max(abs(each.loss_difference_kw) for each in done)
    voltage_pu = max(each.voltage_difference_pu for each in done)
    share = f" in {len(done):,} of {count(len(verifications), 'period')}" if len(verifications) > 1 else ""
    return [Line(f"Verified by pandapower{share}, to {loss_kw:.0e} kW and {voltage_pu:.0e} pu.", "quiet")]


def export_command(run: Run, number: int | None = None) -> str:
    """The command that exports this run or plan from the present folder, but for its format."""
    plan = f":{number}" if number is not None and len(run.outcome.plans) > 1 else ""
    default_store = run.study.store.absolute() == Path("results").absolute()
    store = "" if default_store else f" --store {shlex.quote(str(run.study.store))}"
    return f"hsop export {run.run_id}{plan}{store}"
