"""Whether the operations of a switching sheet can be carried out, and lead where they should."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from adapters.verification.checks.converters import check_set_points
from adapters.verification.checks.switching import SwitchingRules, listed
from adapters.verification.physics.grid import State
from schemas.plan import Sop
from schemas.switching import Step

SET_POINTS = ("p_from_mw", "q_from_mvar", "p_to_mw", "q_to_mvar")
SAME_SET_POINT_MVA = 1e-5


@dataclass(frozen=True)
class Sheet:
    """Steps, with the states that they lead from and to."""

    subject: str
    """What a rejection calls it."""
    start: State
    """Any state, a faulted one too. Its period, taps and banks hold throughout, while generators respond."""
    steps: Sequence[Step]
    goal: State
    doubt: str | None = None
    """If the start is partly a guess, what to tell the user where the steps' figures disagree with it."""
    settles_first: bool = False
    """Whether the start's taps and banks are not published, and come to rest before the first step."""


class Progress:
    """The switches and SOPs as a sheet is carried out."""

    def __init__(self, sheet: Sheet, rules: SwitchingRules) -> None:
        self._goal, self._rules = sheet.goal, rules
        self._start = self._state = replace(sheet.start, generator_kvar=None)
        self._open, self._sops, self._has_moved = set(sheet.start.open), sheet.start.sops, False
        self.running = {sop.site for sop in sheet.start.sops}
        self._units = {sop.site: sop for sop in (*sheet.start.sops, *sheet.goal.sops)}

    @property
    def state(self) -> State:
        """Made only when asked for, since a large grid has many open switches to copy."""
        if self._has_moved:
            self._state = replace(self._start, open=frozenset(self._open), sops=self._sops)
            self._has_moved = False
        return self._state

    def carry_out(self, step: Step) -> list[str]:
        """Move on by one step, or say what forbids it."""
        problems = list(self._check(step))
        if problems:
            return problems
        self._has_moved = True
        if step.action in ("open", "close"):
            self._open ^= {step.switch}
            return []
        sops = {sop.site: sop for sop in self._sops} | {step.switch: self._set_to(step)}
        if step.action != "stop_sop":
            self.running.add(step.switch)
        else:
            self.running.remove(step.switch)
            # An SOP that will start again stays connected.
            if all(sop.site != step.switch for sop in self._goal.sops):
                del sops[step.switch]
        self._sops = tuple(sops[site] for site in self._units if site in sops)
        return []

    def _set_to(self, step: Step) -> Sop:
        return self._units[step.switch].model_copy(
            update={name: getattr(step, name) or 0.0 for name in SET_POINTS}
        )

    def _check(self, step: Step) -> Iterator[str]:
        rules, site, sets = self._rules, step.switch, step.action in ("start_sop", "set_sop")
        if site not in rules.wiring.edge_of:
            yield f"{site} is no switch in service"
            return
        if step.name != (name := rules.wiring.parts[rules.wiring.edge_of[site]].name):
            yield f"the name of {site} is {name}, not {step.name}"
        if any((getattr(step, name) is not None) != sets for name in SET_POINTS):
            yield "it must give set-points just if it starts or sets an SOP"
        if step.action in ("open", "close"):
            if (site in self._open) == (step.action == "open"):
                yield f"it would {step.action} {site}, which stands so already"
            elif site not in rules.movable:
                yield f"it moves {site}, which may not move"
            elif step.action == "close" and site in self.running:
                yield f"it closes {site} across an SOP that is running"
        elif site not in self._units:
            yield f"there is no SOP at {site}"
        elif (site in self.running) == (step.action == "start_sop"):
            yield f"the SOP at {site} is {'already' if site in self.running else 'not'} running"
        else:
            yield from check_set_points([self._set_to(step)], rules.study)

    def check_arrival(self) -> Iterator[str]:
        """After the last step, switches and SOPs are the goal's."""
        if missed := self.state.open ^ self._goal.open:
            yield f"its steps leave {listed(missed)} in the wrong state"
        reached, wanted = (
            {sop.site: _set_point(sop) for sop in each.sops} for each in (self.state, self._goal)
        )
        missed_sops = (self.running ^ wanted.keys()) or {
            site for site in wanted if math.dist(reached[site], wanted[site]) > SAME_SET_POINT_MVA
        }
        if missed_sops:
            yield f"its steps do not bring the SOP at {listed(missed_sops)} to its set-point"


def _set_point(sop: Sop) -> list[float]:
    return [getattr(sop, name) for name in SET_POINTS]
