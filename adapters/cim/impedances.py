"""The series impedance and shunt admittance of a line's balanced equivalent.

A line of n phases that carries the same power as a three-phase one has 3/n times the current in each
conductor. So its equivalent has 3/n times the impedance, for the same loss and voltage drop.
"""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from adapters.cim.grid import Grid
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.spacings import Matrix, matrices, wires_of

_LENGTH_UNIT = Remark(
    "warning",
    "cim_length_unit",
    "Lengths may be in km or m, and these are taken to be per the unit that their lines are measured in",
)
_METRES = Remark(
    "warning",
    "cim_length_unit",
    "Lengths may be in km or m, and are taken as metres for lines of these spacings",
)


class Section(NamedTuple):
    """A pi section, whole or per length."""

    series_ohm: complex
    shunt_s: complex


class Impedances:
    """Works out each line type once."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._types: dict[Hashable, Section] = {}

    def of(self, line: Record, phases: frozenset[str]) -> Section:
        series_ohm, shunt_s = self._of_one_phase(line, phases)
        share = min(len(phases), 3) / 3
        return Section(series_ohm / share, shunt_s * share)

    def _of_one_phase(self, line: Record, phases: frozenset[str]) -> Section:
        model = self.grid.model
        names = ("PerLengthImpedance", "PhaseImpedance", "SequenceImpedance")
        line_type = next(filter(None, (model.follow(line, name) for name in names)), None)
        stated = Section(line.complex("r", "x"), line.complex("gch", "bch"))
        if stated.series_ohm or (line_type is None and ("r" in line.values or "x" in line.values)):
            return stated
        per_length = self._of_type(line, line_type, phases) if line_type else self._of_wires(line, phases)
        length = line.required("length")
        return Section(per_length.series_ohm * length, per_length.shunt_s * length)

    def _of_type(self, line: Record, line_type: Record, phases: frozenset[str]) -> Section:
        conductors = self.grid.model.referring("ACLineSegmentPhase", "ACLineSegment", line)
        neutrals = tuple(int(c.number("sequenceNumber") or 0) for c in conductors if c.choice("phase") == "N")
        key = line_type, phases, neutrals
        if key not in self._types:
            self._types[key] = self._per_length(*key)
        return self._types[key]

    def _of_wires(self, line: Record, phases: frozenset[str]) -> Section:
        model = self.grid.model
        if (spacing := model.follow(line, "WireSpacingInfo")) is None:
            cause = "has no r and x, and no PerLengthImpedance or WireSpacingInfo that the model defines."
            raise line.error("cim_no_impedance", cause, "Add the catalogue file, or export impedances.")
        wires = wires_of(model, line, spacing)
        key = spacing, phases, wires
        if key not in self._types:
            self.grid.unbalanced = True
            if not self.grid.units.is_si:
                self.grid.remarks.note(_METRES, spacing)
            self._types[key] = _reduced(*matrices(model, spacing, wires), phases)
        return self._types[key]

    def _per_length(self, line_type: Record, phases: frozenset[str], neutrals: tuple[int, ...]) -> Section:
        if not self.grid.units.is_si:
            self.grid.remarks.note(_LENGTH_UNIT, line_type)
        if line_type.kind != "PerLengthPhaseImpedance":
            series_ohm = complex(line_type.required("r"), line_type.required("x"))
            return Section(series_ohm, line_type.complex("gch", "bch"))
        self.grid.unbalanced = True
        return _reduced(*self._matrices(line_type), neutrals, phases)

    def _matrices(self, line_type: Record) -> tuple[Matrix, Matrix]:
        entries = self.grid.model.referring("PhaseImpedanceData", "PhaseImpedance", line_type)
        size = int(line_type.number("conductorCount") or max((e.required("row") for e in entries), default=0))
        incomplete = line_type.error(
            "cim_no_impedance", "has an incomplete matrix.", "Export all of its PhaseImpedanceData."
        )
        if not 0 < size <= len(entries):
            raise incomplete
        # Older models number the lower triangle column by column.
        cells = [(row, column) for column in range(1, size + 1) for row in range(column, size + 1)]
        numbered = dict(enumerate(cells, start=1))
        series: Matrix = {}
        shunt: Matrix = {}
        for entry in entries:
            if "row" in entry.values:
                row, column = int(entry.required("row")), int(entry.required("column"))
            else:
                row, column = numbered.get(int(entry.required("sequenceNumber")), (0, 0))
            series[row, column] = series[column, row] = entry.complex("r", "x")
            shunt[row, column] = shunt[column, row] = entry.complex("g", "b")
        if {(row, column) for row, column in series if row >= column} != set(cells):
            raise incomplete
        return series, shunt


def _reduced(series: Matrix, shunt: Matrix, earthed: Iterable[int], phases: frozenset[str]) -> Section:
    for conductor in earthed:
        series = _without_earthed(series, conductor)
    shunt = {cell: shunt.get(cell, 0j) for cell in series}
    # What the other conductors' currents add up to, along a conductor's own.
    coupling = 0.0 if len(phases) == 1 else -0.5 if len(phases) == 2 and phases != {"1", "2"} else -1.0
    return Section(_balanced(series, coupling), _balanced(shunt, coupling))


def _without_earthed(matrix: Matrix, neutral: int) -> Matrix:
    """Kron's reduction of a conductor that is earthed at both ends."""
    if not matrix.get((neutral, neutral)) or len(matrix) == 1:
        return matrix
    return {
        (row, column): value - matrix[row, neutral] * matrix[neutral, column] / matrix[neutral, neutral]
        for (row, column), value in matrix.items()
        if neutral not in (row, column)
    }


def _balanced(matrix: Matrix, coupling: float) -> complex:
    own = [value for (row, column), value in matrix.items() if row == column]
    mutual = [value for (row, column), value in matrix.items() if row != column] or [0j]
    return sum(own) / len(own) + coupling * sum(mutual) / len(mutual)
