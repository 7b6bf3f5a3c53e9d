"""What a summary is about, and what each kind of result provides for it."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

from adapters.summary.blocks import Block, Verdict
from adapters.summary.caveats import caveats
from adapters.summary.words import Names
from schemas import Run

Answer = TypeVar("Answer")
Document = dict[str, Any]


@dataclass(frozen=True)
class Kind(Generic[Answer]):
    """How one kind of result is put into words."""

    name: str
    """Its key among the report's views and the exports."""
    title: str
    answer: Callable[[Run], Answer | None]
    """Finds the result in a run. It gives nothing for a run of another kind."""
    verdict: Callable[["Subject[Answer]"], Verdict]
    """The decision, without the caveats that hold for any result of the run."""
    details: Callable[["Subject[Answer]"], list[Block]]
    """The tables that a terminal shows above the verdict."""
    document: Callable[["Subject[Answer]"], Document]
    """Its fields in `--json`. Every field is a promise."""


@dataclass(frozen=True)
class Subject(Generic[Answer]):
    """One result of a run: a plan, a schedule, or the like."""

    run: Run
    kind: Kind[Answer]
    answer: Answer
    names: Names

    @cached_property
    def verdict(self) -> Verdict:
        """The whole verdict, which is the same in every output."""
        own = self.kind.verdict(self)
        if self.run.status == "failed":
            return own
        before, after = caveats(self.run)
        return before + own + after

    @property
    def number(self) -> int | None:
        """The answer's place among the run's plans, if it is one of them."""
        return next((at for at, plan in enumerate(self.run.outcome.plans) if plan is self.answer), None)

    @property
    def export_command(self) -> str:
        """The command that exports the answer from the present folder, but for its format."""
        run = self.run
        plan = f":{self.number}" if len(run.outcome.plans) > 1 else ""
        default_store = run.study.store.absolute() == Path("results").absolute()
        store = "" if default_store else f" --store {shlex.quote(str(run.study.store))}"
        return f"hsop export {run.run_id}{plan}{store}"
