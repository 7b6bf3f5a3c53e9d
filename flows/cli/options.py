"""The options of the commands, each declared once.

An option that sets part of a study takes its help and default from the study's model, and hands its text to
that model to be validated, so that options and study files cannot drift apart.
"""

import inspect
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

from flows.study.settings import Key, build_study, choices_of, setting_fields
from schemas import InputError, Study

AsJson = Annotated[bool, typer.Option("--json", metavar="", help="Print one JSON object.")]
StoreFolder = Annotated[Path, typer.Option("--store", metavar="DIR", help="The folder of results.")]
Force = Annotated[bool, typer.Option("--force", metavar="", help="Replace the output if it exists.")]
RunReference = Annotated[
    str,
    typer.Argument(metavar="RUN", help="A run id, its beginning, or latest; with :N for plan N of a set."),
]
DEFAULT_STORE: Path = Study.model_fields["store"].default


def _items(texts: list[str]) -> list[str]:
    return [item.strip() for text in texts for item in text.split(",") if item.strip()]


def _sweep(texts: list[str]) -> dict[str, list[str]]:
    pairs = [text.partition("=") for text in texts]
    if not all(name and _items([values]) for name, _, values in pairs):
        cause = "A sweep needs a parameter and its values."
        raise InputError.of("bad_usage", cause, "Write NAME=A,B,...", column="--sweep")
    return {name.strip(): _items([values]) for name, _, values in pairs}


def _buses_with(key: str, texts: list[str]) -> list[dict[str, str]]:
    """Buses, each with a figure or without. An id may hold `=` itself, so only a number at the end counts."""
    found = ((text, re.fullmatch(r"(?P<bus>.+)=(?P<figure>[-+\d.,\s]*)", text)) for text in texts)
    return [
        {"bus": pair["bus"]} | ({key: pair["figure"]} if pair["figure"] else {}) if pair else {"bus": text}
        for text, pair in found
    ]


@dataclass(frozen=True)
class Setting:
    """An option that sets part of a study."""

    flag: str
    key: str
    """The setting's dotted name in a study file."""
    metavar: str = ""
    """Empty for an option that takes no value."""
    gather: Callable[[list[str]], Any] | None = None
    """For an option that may be repeated: makes the setting's value of all its texts."""

    @property
    def name(self) -> str:
        """Its name among a command's parameters."""
        return self.key.replace(".", "_")

    def parameter(self, panel: str | None) -> inspect.Parameter:
        """What typer needs to know of it. Without a `panel` it is left out of the help."""
        option = typer.Option(
            self.flag, metavar=self.metavar, help=self._help(), rich_help_panel=panel, hidden=panel is None
        )
        kind = (list[str] if self.gather else str) if self.metavar else bool
        annotation = Annotated[kind | None, option]  # type: ignore[valid-type]
        return inspect.Parameter(
            self.name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
        )

    def _help(self) -> str:
        field = setting_fields()[self.key]
        text = (field.description or "").replace("If empty,", "By default,").replace("`", "")
        if choices := choices_of(field):
            text += f" Choices: {', '.join(choices)}."
        defaults = field.default if isinstance(field.default, tuple) else (field.default,)
        shown = ",".join(str(value) for value in defaults if isinstance(value, str | int | float | Path))
        return f"{text} Default: {shown}." if shown and self.metavar else text


PANELS: dict[str, tuple[Setting, ...]] = {
    "Limits": (
        Setting("--vmin", "vmin", "PU"),
        Setting("--vmax", "vmax", "PU"),
    ),
    "SOPs": (
        Setting("--sops", "sops", "N"),
        Setting("--sop-mva", "sop_mva", "A[,B...]", _items),
        Setting("--sop-model", "sop_model", "MODEL"),
        Setting("--converter-loss", "converter_loss", "SHARE"),
    ),
    "Switching": (
        Setting("--reconfigure/--no-reconfigure", "reconfigure"),
        Setting("--max-switch-ops", "max_switch_ops", "N"),
        Setting("--lock", "scope.locked", "ID[,ID...]", list),
        Setting("--level-kv", "scope.levels_kv", "KV[,KV...]", _items),
        Setting("--area", "scope.areas", "NAME", list),
        Setting("--remote-only", "scope.remote_only"),
        Setting("--allow-interruptions/--no-interruptions", "switching.allow_interruptions"),
    ),
    "Goal": (
        Setting("--minimise", "minimise", "WHAT"),
        Setting("--keep-resupply", "outages.keep_resupply"),
    ),
    "Money": (
        Setting("--cost-per-op", "economics.cost_per_op", "MONEY"),
        Setting("--conductor-per-km", "economics.conductor_per_km", "MONEY"),
    ),
    "Start": (Setting("--from-plan", "from_plan", "RUN[:N]"),),
    "Outages": (
        Setting("--element", "outages.elements", "ID[,ID...]", list),
        Setting("--grid-forming", "outages.grid_forming"),
    ),
    "Growth": (
        Setting("--grow", "capacity.grow", "WHAT"),
        Setting("--at", "capacity.buses", "BUS[,BUS...]", list),
        Setting("--in-area", "capacity.areas", "NAME", list),
        Setting("--connect", "capacity.connections", "BUS[=KW]", partial(_buses_with, "p_kw")),
        Setting("--power-factor", "capacity.power_factor", "COS"),
        Setting("--per-bus", "capacity.per_bus"),
        Setting("--target", "capacity.target", "FACTOR"),
        Setting("--growth-rate", "capacity.growth_rate", "SHARE"),
    ),
    "Risk": (
        Setting("--load-spread", "capacity.load_spread", "SHARE"),
        Setting("--generation-spread", "capacity.generation_spread", "SHARE"),
        Setting("--common-share", "capacity.common_share", "SHARE"),
        Setting("--risk", "capacity.risk", "SHARE"),
        Setting("--samples", "capacity.samples", "N"),
    ),
    "Pareto set": (
        Setting("--objectives", "pareto.objectives", "A,B[,C...]", _items),
        Setting("--max-plans", "pareto.max_plans", "N"),
    ),
    "Schedule": (
        Setting("--sops-from", "schedule.sops_from", "RUN[:N]"),
        Setting("--cost-per-op", "schedule.cost_per_op", "MONEY"),
        Setting("--max-ops-per-day", "schedule.max_ops_per_day", "N"),
        Setting("--max-ops-per-switch", "schedule.max_ops_per_switch", "N"),
        Setting("--min-hours-between", "schedule.min_hours_between", "HOURS"),
    ),
    "Comparison": (
        Setting("--algorithms", "compare.algorithms", "A[,B...]", _items),
        Setting("--seeds", "compare.seeds", "N"),
        Setting("--evaluations", "compare.evaluations", "N"),
        Setting("--sweep", "compare.sweep", "NAME=A,B...", _sweep),
    ),
    "Algorithm": (
        Setting("--algorithm", "algorithm", "NAME"),
        Setting("--prove", "prove"),
        Setting("--gap", "gap_percent", "PERCENT"),
    ),
    "Search": (
        Setting("--seed", "seed", "N"),
        Setting("--population", "population", "N"),
        Setting("--iterations", "iterations", "N"),
        Setting("--threads", "threads", "N"),
        Setting("--time-limit", "time_limit_s", "SECONDS"),
    ),
    "Input": (
        Setting("--profiles", "profiles", "FILE"),
        Setting("--freeze-controls", "freeze_controls"),
        Setting("--source", "input.sources", "BUS[=PU]", partial(_buses_with, "vm_pu")),
        Setting("--encoding", "input.encoding", "NAME"),
        Setting("--decimal", "input.decimal", "MARK"),
        Setting("--time-zone", "input.time_zone", "ZONE"),
        Setting("--day-first/--month-first", "input.day_first"),
    ),
    "Results": (
        Setting("--store", "store", "DIR"),
        Setting("--name", "name", "TEXT"),
    ),
}


def with_options(study: Study, values: Mapping[str, Any]) -> Study:
    """A study with the settings of those options that were given in place of its own."""
    given = [each for panel in PANELS.values() for each in panel if values.get(each.name) is not None]
    settings = study.model_dump(exclude_unset=True)
    for setting in given:
        section, _, leaf = setting.key.rpartition(".")
        value = values[setting.name]
        (settings.setdefault(section, {}) if section else settings)[leaf] = (
            setting.gather(value) if setting.gather else value
        )

    def place(key: Key) -> dict[str, Any]:
        flags = (each.flag for each in given if key[: each.key.count(".") + 1] == tuple(each.key.split(".")))
        return {"column": next(flags, None)}

    return build_study(settings, place)
