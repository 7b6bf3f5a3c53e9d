"""What a kind of result adds to the page."""

from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple

from adapters.report.grid import Grid
from adapters.summary.subject import Subject

Data = dict[str, Any]


class Colouring(NamedTuple):
    """A measure by which the network is coloured. A state has its values under `key`."""

    key: str
    title: str
    unit: str
    decimals: int
    of: Literal["buses", "links"]
    """Whether the values follow `Grid.buses` or `Grid.links`."""
    high_is_bad: bool = True


class View(NamedTuple):
    """The part of the page that follows the decision."""

    template: str
    """A file in `templates/`."""
    scripts: tuple[str, ...] = ()
    """Files in `static/`. Each adds its charts to `charts`."""
    data: Callable[[Subject[Any], Grid], Data] = lambda subject, grid: {}
    """What the scripts draw. The network shows `states[selected]`, and offers `colourings`.

    A state has `open` and `sops`, as in `Grid.unsolved_state`. With `choices`, which names each state, the
    network gets a list to choose from.
    """
    words: tuple[Callable[..., Any], ...] = ()
    """The functions of `adapters.summary` that the template calls."""


def rounded(values: Iterable[float | None], decimals: int) -> list[float | None]:
    """Values for a chart, no longer than it can show."""
    return [None if value is None else round(value, decimals) for value in values]
