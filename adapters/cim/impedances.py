"""The series impedance and shunt admittance of a line's balanced equivalent.

A line of n phases that carries the same power as a three-phase one has 3/n times the current in each
conductor. So its equivalent has 3/n times the impedance, for the same loss and voltage drop. Two wires
with a load between them are one loop at the full voltage, so their equivalent has twice the impedance.
"""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from adapters.cim.datasheets import spacing_of
from adapters.cim.grid import Grid
from adapters.cim.model import Model
from adapters.cim.phases import is_loop
from adapters.cim.record import Record
from adapters.cim.remarks import Remark
from adapters.cim.spacings import Matrix, matrices, wires_of

Numbers = tuple[float, ...]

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
        in_loop = is_loop(self.grid, line, phases)
        # What the other conductors' currents add up to, along a conductor's own.
        with_neutral = len(phases) == 2 and phases != {"1", "2"} and not in_loop
        coupling = 0.0 if len(phases) == 1 else -0.5 if with_neutral else -1.0
        series_ohm, shunt_s = self._of_one_phase(line, len(phases), coupling)
        share = 1 / 2 if in_loop else min(len(phases), 3) / 3
        return Section(series_ohm / share, shunt_s * share)

    def _of_one_phase(self, line: Record, phases: int, coupling: float) -> Section:
        stated = Section(line.complex("r", "x"), line.complex("gch", "bch"))
        line_type, spacing = type_of(self.grid.model, line), spacing_of(self.grid.model, line)
        if stated.series_ohm or (not (line_type or spacing) and ("r" in line.values or "x" in line.values)):
            return stated
        if line_type:
            per_length = self._of_type(line, line_type, phases, coupling)
        elif spacing:
            per_length = self._of_wires(line, spacing, coupling)
        else:
            cause = "has no r and x, and no PerLengthImpedance or WireSpacingInfo that the model defines."
            raise line.error("cim_no_impedance", cause, "Add the catalogue file, or export impedances.")
        length = line.required("length")
        return Section(per_length.series_ohm * length, per_length.shunt_s * length)

    def _of_type(self, line: Record, line_type: Record, phases: int, coupling: float) -> Section:
        conductors = self.grid.model.referring("ACLineSegmentPhase", "ACLineSegment", line)
        numbers = [(part.choice("phase") == "N", part.number("sequenceNumber")) for part in conductors]
        live = tuple(number for is_neutral, number in numbers if number and not is_neutral)
        neutrals = tuple(number for is_neutral, number in numbers if number and is_neutral)
        key = line_type, phases, live, neutrals, coupling
        if key not in self._types:
            self._types[key] = self._per_length(*key)
        return self._types[key]

    def _of_wires(self, line: Record, spacing: Record, coupling: float) -> Section:
        model = self.grid.model
        wires = wires_of(model, line, spacing)
        key = spacing, coupling, wires
        if key not in self._types:
            self.grid.unbalanced = True
            if not self.grid.units.is_si:
                self.grid.remarks.note(_METRES, spacing)
            self._types[key] = _reduced(*matrices(model, spacing, wires), coupling)
        return self._types[key]

    def _per_length(
        self, line_type: Record, phases: int, live: Numbers, neutrals: Numbers, coupling: float
    ) -> Section:
        """`live` and `neutrals` are the rows of a matrix that the line's conductors name."""
        if not self.grid.units.is_si:
            self.grid.remarks.note(_LENGTH_UNIT, line_type)
        if line_type.kind != "PerLengthPhaseImpedance":
            series_ohm = complex(line_type.required("r"), line_type.required("x"))
            return Section(series_ohm, line_type.complex("gch", "bch"))
        self.grid.unbalanced = True
        series, shunt = self._matrices(line_type)
        # Every row that is no phase is a neutral. Where conductors have no numbers, the phases come first.
        rows = sorted({row for row, _ in series}, key=lambda row: (row in neutrals, row not in live, row))
        return _reduced(series, shunt, rows[phases:], coupling)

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


def type_of(model: Model, line: Record) -> Record | None:
    names = ("PerLengthImpedance", "PhaseImpedance", "SequenceImpedance")
    return next(filter(None, (model.follow(line, name) for name in names)), None)


def _reduced(series: Matrix, shunt: Matrix, earthed: Iterable[int], coupling: float) -> Section:
    for conductor in earthed:
        series = _without_earthed(series, conductor)
    shunt = {cell: shunt.get(cell, 0j) for cell in series}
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
