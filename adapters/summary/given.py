"""The summary of a feeder as it stands."""

from adapters.summary.blocks import Block, Line, Verdict
from adapters.summary.checks import fault_level_verdict, limits_hold, worst_violation
from adapters.summary.states import side_by_side, state_sections
from adapters.summary.subject import Kind, Subject
from adapters.summary.words import count, listing
from schemas import Plan


def _verdict(subject: Subject[Plan]) -> Verdict:
    run, given = subject.run, subject.answer
    verdict = Verdict(result=[Line("The feeder is valid and solves.")])
    if given.violations:
        text = f"As it stands, it breaks {count(len(given.violations), 'limit')}."
        verdict += Verdict(checked=[Line(text + worst_violation(given, subject.names), "warning")])
    else:
        verdict += Verdict(checked=[limits_hold(run)])
    return verdict + fault_level_verdict(run, given)


def _details(subject: Subject[Plan]) -> list[Block]:
    given, names = subject.answer, subject.names
    return [
        *state_sections(given, None, names),
        Line("Power flow", "heading"),
        side_by_side(subject.run, {"As given": given}),
        Line(f"Normally open points: {listing([names.part(id_) for id_ in given.open])}."),
    ]


GIVEN = Kind("given", "Feeder as given", lambda run: run.outcome.given, _verdict, _details, lambda _: {})
