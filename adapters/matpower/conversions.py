"""The unit conversions that end MATPOWER's distribution cases, recognised by their wording."""

import re
from typing import NamedTuple

from adapters.matpower.arithmetic import NAME, NUMBER, to_number
from adapters.matpower.columns import COLUMNS

VARIABLES = ("Vbase", "Sbase", "pf")

_WORD = re.compile(rf"({NUMBER})|({NAME})|(?:\.(?=[*/^]))?([^\s,])", re.ASCII)
_POSITIONS = {name: at for table in ("bus", "branch") for at, name in enumerate(COLUMNS[table], start=1)}


class Conversion(NamedTuple):
    """Sets the `targets` columns of a table to its `origins` columns times a factor."""

    table: str
    targets: tuple[str, ...]
    origins: tuple[str, ...]
    factor: str


def _wording(text: str) -> tuple[str | float, ...]:
    """A statement without what is free in its spelling: spaces, commas, and names for numbers."""
    return tuple(
        to_number(number) if number else _POSITIONS.get(name, name) or symbol
        for number, name, symbol in _WORD.findall(text)
    )


_IMPEDANCE, _POWER = ("BR_R", "BR_X"), ("PD", "QD")
_CONVERSIONS = {
    _wording(text): conversion
    for text, conversion in {
        "mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / Sbase)": Conversion(
            "branch", _IMPEDANCE, _IMPEDANCE, "1 / (Vbase^2 / Sbase)"
        ),
        "mpc.bus(:, [PD QD]) = mpc.bus(:, [PD QD]) / 1e3": Conversion("bus", _POWER, _POWER, "1e-3"),
        "mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf))": Conversion(
            "bus", ("QD",), ("PD",), "sin(acos(pf))"
        ),
        "mpc.bus(:, PD) = mpc.bus(:, PD) * pf": Conversion("bus", ("PD",), ("PD",), "pf"),
    }.items()
}


def find_conversion(text: str) -> Conversion | None:
    return _CONVERSIONS.get(_wording(text))
