"""Paths that go only right and down, found a row at a time."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from mapflab.model.grid import Cell


class Box(NamedTuple):
    """The rows from `top` to `bottom`, as far as the column `right`."""

    top: int
    bottom: int
    right: int


class Rows:
    """The open cells, one integer a row, written as on the map: column 0 is the highest bit.

    A cell reaches the goal if it is open and the cell below it or to its right does. One addition carries
    that leftwards along a whole row:

        open                        0111011
        seeds = open & row below    0001000
        open + seeds                1000011    the carry ran left until it met a wall
        (sum ^ open) & open | seeds 0111000
    """

    __slots__ = ("_last", "_open")

    def __init__(self, rows: Iterable[int], width: int) -> None:
        self._open = list(rows)
        self._last = width - 1

    def copy(self) -> "Rows":
        return Rows(self._open, self._last + 1)

    def close(self, cell: Cell) -> None:
        self._open[cell[1]] &= ~(1 << self._last - cell[0])

    def reaching(self, start: Cell, goal: Cell) -> list[int]:
        """The cells that reach the goal, in each row from the start's to the goal's."""
        row = 1 << self._last - goal[0]
        found = [
            row := ((free + (seeds := row & free)) ^ free) & free | seeds
            for free in reversed(self._open[start[1] : goal[1] + 1])
        ]
        found.reverse()
        return found

    def holds(self, row: int, x: int) -> bool:
        """Is column x in a row that `reaching` returned?"""
        return bool(row >> self._last - x & 1)

    def connects(self, start: Cell, goal: Cell) -> bool:
        return self.holds(self.reaching(start, goal)[0], start[0])

    def take_path(
        self, start: Cell, goal: Cell, right_first: bool = True, later: Box | None = None
    ) -> str | None:
        """The uppermost path (or else the lowermost), which is then closed to paths that start below it.

        Those could only meet it from the left, so it is enough to close the first cell in each row. If they
        all keep within the box `later`, the rest of the path is left open.
        """
        reaching = self.reaching(start, goal)
        if not self.holds(reaching[0], start[0]):
            return None
        if not right_first:
            reaching = self._lowermost(reaching, start)
        free, (top, bottom, furthest) = self._open, later or (0, goal[1], self._last)
        column, last_column = self._last - start[0], self._last - furthest
        here = 1 << column
        right = here >> 1
        runs = []
        for y, row in enumerate(reaching, start[1]):
            if top <= y <= bottom:
                free[y] ^= here
            if row & right:
                rest = here - 1
                end = (row & rest ^ rest).bit_length()
                runs.append("R" * (column - end))
                column, here = end, 1 << end
                right = here >> 1
                if column < last_column:
                    bottom = -1
            else:
                runs.append("")
        return "D".join(runs)

    def _lowermost(self, reaching: list[int], start: Cell) -> list[int]:
        """The same rows, each cut off at the first cell from which the path can go down."""
        column = self._last - start[0]
        cut = []
        for row, below in pairwise(reaching):
            column = (below & ((2 << column) - 1)).bit_length() - 1
            cut.append(row >> column << column)
        return [*cut, reaching[-1]]
