"""What any result of a run rests on: the findings, the model, and what the data did not let hsop check."""

from collections.abc import Sequence
from typing import Any

from adapters.summary.blocks import Block, Line, Tone, Verdict
from adapters.summary.words import count
from schemas import Feeder, Finding, Run, Study
from schemas.findings import Severity

_MOST_FINDINGS_OF_A_KIND = 3
SEVERITY_TONES: dict[Severity, Tone] = {"error": "bad", "warning": "warning", "info": "quiet"}
# These findings bear on the decision, so the verdict gives them, in this order.
_WARNINGS: dict[str, Tone] = {
    "stated_solution_differs": "warning",
    "control_hunts": "warning",
    "controllers_ignored": "warning",
    "resupply_made_worse": "warning",
    "complies_only_meshed": "warning",
    "starts_from_stored_plan": "plain",
    "held_back_for_safety": "plain",
}
_AGREES = "stated_solution_agrees"
PARTLY_VERIFIED = "partly_verified"
FINDINGS_IN_VERDICT = {*_WARNINGS, _AGREES, PARTLY_VERIFIED}
_APPROXIMATE = (
    "Approximate: the grid is unbalanced, and only its balanced equivalent was solved. "
    "No single phase was checked, and one may be past its limits."
)
_STOPPED_EARLY = "The search was stopped early, so this is the best found so far."
_FROZEN = "Controls were frozen: taps, banks and generators stay as given, and all load is constant power."


def caveats(run: Run) -> tuple[Verdict, Verdict]:
    """What stands before a result's own lines in the verdict, and what stands after them."""
    study, findings = run.study, run.outcome.findings
    warnings = [line for code, tone in _WARNINGS.items() for line in _lines_of(findings, code, tone)]
    if run.feeder and run.feeder.approximate:
        warnings.append(Line(_APPROXIMATE, "warning"))
    if run.outcome.stopped_early:
        warnings.append(Line(_STOPPED_EARLY, "warning"))
    unchecked = _unrated_lines(run.feeder) if run.feeder else []
    if study.freeze_controls:
        unchecked.append(Line(_FROZEN, "warning"))
    bands = {study.voltage_band_pu(bus) for bus in run.feeder.buses if not bus.internal} if run.feeder else ()
    band = "{:g} to {:g} pu".format(*min(bands)) if len(bands) == 1 else "each bus's own"
    basis = Line(f"Voltage limits: {band}. SOP model: {sop_model(study)}.", "quiet")
    checked = [*_lines_of(findings, _AGREES, "quiet"), basis]
    return Verdict(warnings=warnings, unchecked=unchecked), Verdict(checked=checked)


def assumptions(run: Run) -> dict[str, Any]:
    """The same for programs. Every JSON object has these fields."""
    return {
        "sop_model": run.study.sop_model,
        "approximate": bool(run.feeder and run.feeder.approximate),
        "controls_frozen": run.study.freeze_controls,
        "unrated_conductors": _unrated(run.feeder)["conductor"][0] if run.feeder else None,
    }


def sop_model(study: Study) -> str:
    """The SOP model, as the rest of a sentence."""
    if study.sop_model == "physical":
        return f"physical, with {100 * study.converter_loss:g} % converter loss"
    return "ideal, with no converter or conductor loss, so real SOPs will save less"


def gravest_first(findings: Sequence[Finding]) -> list[Finding]:
    """Errors, then warnings, then the rest."""
    return sorted(findings, key=lambda each: list(SEVERITY_TONES).index(each.severity))


def finding_lines(findings: Sequence[Finding]) -> list[Block]:
    """Findings under a heading, with only the first few of each kind."""
    lines: list[Block] = [Line("Findings", "heading")] if findings else []
    for severity, code in dict.fromkeys((each.severity, each.code) for each in gravest_first(findings)):
        alike = [each for each in findings if each.severity == severity]
        lines += _lines_of(alike, code, SEVERITY_TONES[severity], f"{severity}: ")
    return lines


def _lines_of(findings: Sequence[Finding], code: str, tone: Tone, prefix: str = "") -> list[Line]:
    alike = [each for each in findings if each.code == code]
    lines = [Line(f"{prefix}{each}", tone) for each in alike[:_MOST_FINDINGS_OF_A_KIND]]
    if rest := len(alike) - len(lines):
        lines.append(Line(f"... and {rest:,} more of this kind ({code}), which --json lists.", tone))
    return lines


def _unrated(feeder: Feeder) -> dict[str, tuple[int, int]]:
    """How many conductors and transformers in service have no rating, and how many there are."""
    ratings = {
        "conductor": [each.max_i_a for each in feeder.branches if each.in_service],
        "transformer": [each.max_loading_percent for each in feeder.transformers if each.in_service],
    }
    return {noun: (limits.count(None), len(limits)) for noun, limits in ratings.items()}


def _unrated_lines(feeder: Feeder) -> list[Line]:
    return [
        Line(
            f"Loading was not checked on {unrated:,} of {count(total, noun)}, for lack of a rating.",
            "warning",
        )
        for noun, (unrated, total) in _unrated(feeder).items()
        if unrated
    ]
