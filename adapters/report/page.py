"""Fills the templates with a run, and embeds the data and the scripts that draw its charts."""

from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.offline import get_plotlyjs

from adapters.report import capacity, outages, plan, timeline
from adapters.report.grid import Grid
from adapters.report.states import solved_state
from adapters.report.view import Data, View
from adapters.summary import caveats, runs, states, steps, subject_of, words
from adapters.summary.plans import PLAN
from adapters.summary.subject import Subject
from schemas.run import Run

# By the name of the result's kind in `adapters.summary`.
VIEWS: dict[str, View] = {
    "plan": plan.PLANS,
    "front": plan.PLANS,
    "comparison": plan.COMPARISON,
    "schedule": timeline.SCHEDULE,
    "outages": outages.OUTAGES,
    "capacity": capacity.CAPACITY,
    "given": plan.GIVEN,
    "failure": View("failure.html"),
}


def render_report(run: Run) -> str:
    """The report of a run, as one page that needs no network and no other file."""
    subject = subject_of(run)
    view = VIEWS[subject.kind.name]
    grid = Grid(run) if run.feeder else None
    scripts = ("chart.js", "network.js", *view.scripts, "main.js")
    page = _templates().get_template("page.html")
    return page.render(
        {function.__name__: function for function in view.words},
        view=view,
        subject=subject,
        plans=[Subject(run, PLAN, each, subject.names) for each in run.outcome.plans],
        run=run,
        study=run.study,
        outcome=run.outcome,
        names=subject.names,
        grid=grid,
        data=_chart_data(subject, view, grid) if grid else None,
        style=_static("report.css"),
        libraries=Markup(get_plotlyjs()) if grid else None,
        script=Markup("\n").join(map(_static, scripts)),
    )


def _chart_data(subject: Subject[Any], view: View, grid: Grid) -> Data:
    given = subject.run.outcome.given
    data: Data = {"states": [], "selected": 0, "choices": [], "colourings": []} | view.data(subject, grid)
    return data | {
        "grid": grid.data(subject.run.study),
        "given": solved_state(given, grid) if given else grid.unsolved_state(),
        "colourings": [colouring._asdict() for colouring in data["colourings"]],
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
    environment.filters.update(
        {each.__name__: each for each in (words.figure, words.short, words.count, words.moment)},
        equipment=runs.equipment,
        flaws=steps.flaws,
        gravest_first=caveats.gravest_first,
        sop_model=caveats.sop_model,
    )
    environment.globals.update(violation_table=states.violation_table, severity_tones=caveats.SEVERITY_TONES)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment
