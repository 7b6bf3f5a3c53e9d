"""The summary of what follows each fault."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from adapters.summary.blocks import Block, Line, Table, Tone, Verdict
from adapters.summary.caveats import PARTLY_VERIFIED
from adapters.summary.checks import limits_hold
from adapters.summary.reliability import indices_sentence, indices_table
from adapters.summary.states import violation_cells, worst_first
from adapters.summary.steps import step_cells, step_tone
from adapters.summary.subject import Document, Kind, Subject
from adapters.summary.words import Names, count, figure, listing, table_of
from schemas import Run
from schemas.outages import Fault, Outages
from schemas.switching import Step

_MOST_FAULTS, _MOST_LOADS, _MOST_SHEETS, _MOST_NAMED = 10, 5, 3, 4
_PROTECTION = "Protection, earthing and transients were not checked: an engineer must approve each sheet."


class SheetRow(NamedTuple):
    """One line of a fault's sheet. Only the steps of the resupply have figures."""

    stage: str
    step: Step


def sheet_rows(fault: Fault, names: dict[str, str | None]) -> Iterator[SheetRow]:
    """From the trip to the last step of the resupply. `names` has the operator's name for each id."""

    def row(stage: str, action: str, switch: str, note: str | None) -> SheetRow:
        fields = {"action": action, "switch": switch, "name": names.get(switch), "note": note}
        return SheetRow(stage, Step.model_validate(fields))

    for switch in fault.tripped:
        yield row("trip", "open", switch, "protection opens it: confirm that it has")
    for switch in fault.isolated_by:
        if switch == fault.element:
            yield row("isolate", "open", switch, "the faulted element itself: keep it open")
        elif switch not in fault.tripped:
            yield row("isolate", "open", switch, None)
    for switch in fault.tripped:
        if switch not in fault.isolated_by:
            yield row("reclose", "close", switch, None)
    yield from (SheetRow("resupply", step) for step in fault.steps)


def fault_cells(fault: Fault, names: Names) -> list[dict[str, str]]:
    """The rows of a fault's sheet."""
    rows = enumerate(sheet_rows(fault, {}), 1)
    return [{">Step": "", "Stage": stage} | step_cells(step, number, names) for number, (stage, step) in rows]


def fault_sheet(fault: Fault, names: Names) -> Table:
    """All that the control room does after one fault."""
    return table_of(fault_cells(fault, names), [step_tone(row.step) for row in sheet_rows(fault, {})])


def fault_sentence(fault: Fault, names: Names) -> str:
    """What one fault comes to."""
    unserved = f"{figure(fault.unserved_kw)} kW" if fault.unserved_kw else "nothing"
    ops = (
        f"after {count(fault.switch_ops, 'more operation')}" if fault.switch_ops else "with no more switching"
    )
    return (
        f"A fault on {names.part(fault.element)} trips {figure(fault.tripped_kw)} kW. Once it is isolated, "
        f"{figure(fault.interrupted_kw)} kW is without supply, and {ops} {unserved} waits for the repair."
    )


def fault_flaws(fault: Fault, names: Names) -> list[str]:
    """What nobody who takes up a fault's sheet may miss."""
    flaws = [flaw for flaw, has_it in _FLAWS.items() if has_it(fault)]
    if fault.violations:
        kind, where, value, limit, _ = violation_cells(worst_first(fault.violations)[0], names).values()
        flaws.append(f"{kind} at {where}: {value} against {limit}")
    return flaws


_FLAWS: dict[str, Callable[[Fault], bool]] = {
    "no power flow solution": lambda fault: fault.vmin_pu is None,
    "a step that breaks the short-time limits": lambda fault: not fault.safe,
    "a step that interrupts healthy load": lambda fault: any(step.interrupted_buses for step in fault.steps),
}


def worst_faults_first(faults: Sequence[Fault]) -> list[Fault]:
    """Those that leave the grid in danger, and then by the load that waits for the repair."""
    return sorted(faults, key=lambda each: (not _is_dangerous(each), -each.unserved_kw, -each.interrupted_kw))


def fault_table(faults: Sequence[Fault], names: Names) -> Table:
    """A row for each fault."""
    rows = [
        {
            "Fault on": names.part(fault.element),
            ">Interrupted, kW": figure(fault.interrupted_kw),
            ">Unserved, kW": figure(fault.unserved_kw),
            ">MWh a year": figure(fault.ens_mwh, 3),
            "Resupply": listing(_actions(fault, names), _MOST_NAMED),
            "Note": "; ".join(fault_flaws(fault, names)),
        }
        for fault in faults
    ]
    return table_of(rows, [_tone(fault) for fault in faults])


def load_table(outages: Outages, most: int | None = None) -> Table:
    """The loads that go longest without supply come first."""
    rows = [
        {
            "Load": each.load,
            ">Customers": figure(each.customers, 0),
            ">Interruptions a year": figure(each.failures_per_year, 3),
            ">Hours a year": figure(each.hours_per_year, 2),
            ">Hours each": figure(each.hours_per_failure, 2),
            ">MWh a year": figure(each.ens_mwh, 3),
        }
        for each in sorted(outages.loads, key=lambda each: -each.hours_per_year)[:most]
    ]
    return table_of(rows)


def _actions(fault: Fault, names: Names) -> list[str]:
    return [f"{step.action.replace('_sop', ' SOP')} {names.part(step.switch)}" for step in fault.steps]


def _is_dangerous(fault: Fault) -> bool:
    return bool(fault.violations) or not fault.safe or fault.vmin_pu is None


def _tone(fault: Fault) -> Tone:
    return "bad" if _is_dangerous(fault) else "plain"


def _details(subject: Subject[Outages]) -> list[Block]:
    outages, names, blocks = subject.answer, subject.names, list[Block]()
    faults = worst_faults_first(outages.faults)
    if len(faults) <= _MOST_SHEETS:
        for fault in faults:
            blocks += [Line(f"Fault on {names.part(fault.element)}", "heading"), fault_sheet(fault, names)]
    else:
        title = (
            f"The worst {_MOST_FAULTS} of {len(faults):,} faults" if len(faults) > _MOST_FAULTS else "Faults"
        )
        blocks += [Line(title, "heading"), fault_table(faults[:_MOST_FAULTS], names)]
    if outages.ens_mwh is not None:
        blocks += [Line("Reliability", "heading"), indices_table({"Whole grid": outages})]
    if outages.loads:
        blocks += [
            Line("The loads that go longest without supply", "heading"),
            load_table(outages, _MOST_LOADS),
        ]
    return blocks


def _verdict(subject: Subject[Outages]) -> Verdict:
    outages, names = subject.answer, subject.names
    faults, indices = outages.faults, indices_sentence(outages)
    sheets = Line(f"For the control room's sheets: {subject.export_command} --format steps", "quiet")
    return Verdict(
        warnings=list(_warnings(faults, names)),
        result=[Line(text) for text in (_result(faults, names), indices) if text],
        action=[*_action(outages, names), sheets] if faults else [],
        checked=list(_checked(subject.run, outages)),
        unchecked=[Line(_searched(subject.run, faults), "quiet"), Line(_PROTECTION, "quiet")]
        if faults
        else [],
    )


def _total_kw(faults: Sequence[Fault]) -> dict[str, float]:
    return {name: sum(getattr(fault, name) for fault in faults) for name in ("interrupted_kw", "unserved_kw")}


def _result(faults: Sequence[Fault], names: Names) -> str:
    if len(faults) <= 1:
        return fault_sentence(faults[0], names) if faults else "No branch or transformer has supply."
    interrupted, unserved = map(figure, _total_kw(faults).values())
    whole = sum(not fault.unserved_kw for fault in faults)
    return (
        f"Over {len(faults):,} faults, {interrupted} kW is interrupted and {unserved} kW stays unserved. "
        f"Switching brings all load back after {f'{whole:,}' if whole else 'none'} of them."
    )


def _action(outages: Outages, names: Names) -> Iterator[Line]:
    worst = max(outages.faults, key=lambda fault: fault.unserved_kw)
    if len(outages.faults) > 1 and worst.unserved_kw:
        dark = f"{figure(worst.unserved_kw)} kW"
        yield Line(f"Look first at the fault on {names.part(worst.element)}, which leaves {dark} dark.")
    if outages.ens_mwh:
        most = max(outages.faults, key=lambda fault: fault.ens_mwh or 0.0)
        share = figure(100 * (most.ens_mwh or 0.0) / outages.ens_mwh, 0)
        yield Line(
            f"Faults on {names.part(most.element)} cause the most energy not supplied, {share} % of it."
        )


def _warnings(faults: Sequence[Fault], names: Names) -> Iterator[Line]:
    kinds = {
        "a limit broken that no switching was found to mend": lambda fault: bool(fault.violations)
    } | _FLAWS
    for flaw, has_it in kinds.items():
        if found := [fault for fault in faults if has_it(fault)]:
            elements = listing([names.part(fault.element) for fault in found], _MOST_NAMED)
            text = f"{count(len(found), 'fault')} {'has' if len(found) == 1 else 'have'} {flaw}: {elements}."
            yield Line(text, "bad" if any(map(_is_dangerous, found)) else "warning")


def _checked(run: Run, outages: Outages) -> Iterator[Line]:
    faults, done = outages.faults, [fault.verification for fault in outages.faults if fault.verification]
    if all(fault.feasible for fault in faults):
        yield limits_hold(run, safe=outages.safe)
    elif not any(fault.violations or fault.vmin_pu is None for fault in faults):
        yield Line("Limits that are broken before any fault stay about as they are.", "warning")
    if outages.period is not None:
        yield Line(
            f"Faults were studied at the highest load, in period {outages.period} of the profiles.", "quiet"
        )
    if done:
        loss_kw, voltage_pu = (
            max(abs(v.loss_difference_kw) for v in done),
            max(v.voltage_difference_pu for v in done),
        )
        share = f"{len(done):,} of {count(len(faults), 'fault')}"
        text = f"Verified by pandapower after {share}, to {loss_kw:.0e} kW and {voltage_pu:.0e} pu."
        yield Line(text, "quiet")
    yield from (Line(str(each), "quiet") for each in run.outcome.findings if each.code == PARTLY_VERIFIED)


def _searched(run: Run, faults: Sequence[Fault]) -> str:
    most_ops = run.study.max_switch_ops
    within = "" if most_ops is None else f" within {count(most_ops, 'operation')}"
    if unproven := sum(not fault.exhaustive for fault in faults):
        some = count(unproven, "fault")
        return f"For {some} the search was not exhaustive, so a better resupply{within} may exist."
    return f"The search found that no resupply{within} leaves less unserved. pandapower did not check that."


def _document(subject: Subject[Outages]) -> Document:
    outages = subject.answer
    more = {"safe": outages.safe, "max_switch_ops": subject.run.study.max_switch_ops}
    return outages.model_dump(mode="json") | _total_kw(outages.faults) | more


OUTAGES = Kind("outages", "Resupply study", lambda run: run.outcome.outages, _verdict, _details, _document)
