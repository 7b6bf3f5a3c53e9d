"""What each state would lose and violate in every period, from solving some of the periods."""

import numpy as np

from hsop.model.arrays import Array
from hsop.model.candidates import Candidate
from hsop.model.periods import Representatives
from hsop.search.schedule.pool import Pool
from hsop.solver import DISPATCH, EXACT_DISPATCH

# Each round seeks states for this many periods that none holds.
MENDING_ROUNDS, MENDED_EACH_ROUND = 4, 3


class Estimates:
    """A period that was not solved takes the values of the most similar one in the sample."""

    def __init__(self, pool: Pool, states: list[int], sample: Representatives) -> None:
        self._pool, self._numbers, self._mended = pool, states, set[int]()
        self.periods = sample.periods
        """Those in which every state is solved."""
        self._rows = sample.nearest.copy()
        # Where periods stand in for others, that is a greater error than a rough dispatch.
        self._mode = EXACT_DISPATCH if len(sample.periods) == len(sample.nearest) else DISPATCH
        self._figures = self._table(states, self.periods)

    @property
    def states(self) -> Candidate:
        """New ones join at the end."""
        return self._pool.states(self._numbers)

    def throughout(self, figure: str) -> Array:
        """As [period, state]."""
        return self._figures[figure][self._rows]

    def learn(self, periods: Array) -> None:
        """Solve every state in these periods too."""
        self._rows[periods] = len(self.periods) + np.arange(len(periods))
        self.periods = np.concatenate((self.periods, periods))
        self._figures = np.vstack((self._figures, self._table(self._numbers, periods)))

    def mend(self) -> None:
        """Seek states for the worst of the solved periods in which every state breaks a limit."""
        for _ in range(MENDING_ROUNDS):
            violations = self._figures["violation"]
            least, found = violations.min(axis=1), list[int]()
            least[list(self._mended)] = 0.0
            for row in np.argsort(-least, kind="stable")[: min(MENDED_EACH_ROUND, np.count_nonzero(least))]:
                self._mended.add(row)
                found += self._pool.best_in(self.periods[row], self._numbers[violations[row].argmin()])
            new = [state for state in dict.fromkeys(found) if state not in self._numbers]
            if not new:
                return
            self._numbers = self._numbers + new
            self._figures = np.hstack((self._figures, self._table(new, self.periods)))

    def _table(self, states: list[int], periods: Array) -> Array:
        return self._pool.horizon.table(self._pool.states(states), periods, self._mode)
