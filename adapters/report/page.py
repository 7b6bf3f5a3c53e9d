"""Fills the templates with a run, and embeds the data and the scripts that draw its charts."""

from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from adapters.report import words
from adapters.report.front import front_data
from adapters.report.grid import Grid
from adapters.report.searches import search_data
from adapters.report.states import plan_state, schedule_states
from adapters.report.timeline import timeline_data
from schemas.run import Run

_SCRIPTS = ("chart", "front", "network", "plan", "timeline", "searches", "main")


def render_report(run: Run) -> str:
    """The report of a run, as one page that needs no network and no other file."""
    outcome = run.outcome
    selected = next((number for number, plan in enumerate(outcome.plans) if plan.recommended), 0)
    grid = Grid(run) if run.feeder else None
    data = _chart_data(run, grid, selected) if grid else None
    page = _templates().get_template("page.html")
    return page.render(
        run=run,
        study=run.study,
        outcome=outcome,
        selected=selected,
        names=words.Names(run.feeder),
        given_open=run.feeder.open_ids if run.feeder else (),
        grid=grid,
        data=data,
        style=_static("report.css"),
        libraries=Markup(get_plotlyjs()) if data else None,
        script=Markup("\n").join(_static(f"{name}.js") for name in _SCRIPTS),
    )


def _chart_data(run: Run, grid: Grid, selected: int) -> dict[str, Any]:
    outcome, schedule = run.outcome, run.outcome.schedule
    plans = [plan_state(plan, outcome.given, grid) for plan in outcome.plans]
    return {
        "grid": grid.data(run.study),
        "given": plan_state(outcome.given, None, grid) if outcome.given else grid.unsolved_state(),
        "states": schedule_states(schedule, grid) if schedule else plans,
        "selected": schedule.periods[0].state if schedule else selected,
        "front": front_data(run) if run.study.kind == "pareto" and plans else None,
        "timeline": timeline_data(schedule, grid) if schedule else None,
        "searches": search_data(outcome),
    }


def _static(name: str) -> Markup:
    return Markup((files("adapters.report") / "static" / name).read_text(encoding="utf-8"))


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader("adapters.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(words.FILTERS)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment
