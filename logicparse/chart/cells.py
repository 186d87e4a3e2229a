"""Cells: where what is wanted at a position meets what is found there.

A *cell* is a symbol predicted at a position. It lists the *waits*, which are the moves that want the
symbol there, and the phrases that begin there.
"""

from __future__ import annotations

from collections.abc import Iterator

from logicparse.chart.layout import (
    BUNDLE,
    BUNDLE_SIZE,
    CELL,
    ENTRY_NEXT,
    ENTRY_SIZE,
    FIRST,
    LAST,
    MEMBER_SIZE,
    MOVE,
    NEXT,
    START,
    WAIT_SIZE,
)
from logicparse.chart.store import Store
from logicparse.compiler.codes import NONE
from logicparse.compiler.transitions import Transitions
from logicparse.support.arrays import Index, Ints

# Up to this many, a position's cells are searched in turn. On a long input that spares a large hash table.
FEW_CELLS = 10
# A chart that only keeps pace with its input is no runaway: each so many positions add `chart_size` again.
_POSITIONS_FOR_MORE_ROOM = 2_000_000
_UNITS_OF_A_STEP = 16
_BYTES_OF_A_CELL = 200

SavedCells = tuple[list[Ints], Index]


class Cells(Store):
    def __init__(self, transitions: Transitions, in_order: bool) -> None:
        Store.__init__(self, transitions, in_order)
        self.cell_position = self.loan.ints("cell_position")
        self.cell_symbol = self.loan.ints("cell_symbol")
        self.cell_waits = self.loan.ints("cell_waits")
        self.cell_phrases = self.loan.ints("cell_phrases")
        self.cell_before = self.loan.ints("cell_before")  # the one made before it at its position
        self.newest_cell = self.loan.ints("newest_cell")  # by position
        self.cells_here = self.loan.ints("cells_here")  # by position: how many
        self.crowded = Index(8)  # (position, symbol) -> cell, at positions with more than a few
        self.kept = self.loan.ints("kept")  # the entries of the cells' lists of phrases
        self.waits = self.loan.ints("waits")
        self.is_retired = False
        self.steps_before = transitions.step_rule.size
        self.start_cells: set[int] = set()  # those whose phrases are wanted for themselves

    def cell_at(self, position: int, symbol: int) -> int:
        """The cell, or NONE if the symbol was not predicted there."""
        if self.cells_here.data[position] > FEW_CELLS:
            return self.crowded.get(position, symbol, 0)
        cell = self.newest_cell.data[position]
        while cell >= 0 and self.cell_symbol.data[cell] != symbol:
            cell = self.cell_before.data[cell]
        return cell

    def cell_of(self, phrase: int) -> int:
        return self.cell_at(self.start.data[phrase], self.transitions.label_symbol.data[~self.key.data[phrase]])

    def predict(self, symbol: int, position: int) -> int:
        """Prediction makes no states: it only lets the rules of a category wait for their left corners."""
        cell, others = self.cell_symbol.size, self.cells_here.data[position]
        if others > FEW_CELLS:
            found = self.crowded.set_default(position, symbol, 0, cell)
        else:
            found = self.cell_at(position, symbol)
        if found != cell and found != NONE:
            return found
        self.cell_position.append(position)
        self.cell_symbol.append(symbol)
        self.cell_waits.append(NONE)
        self.cell_phrases.append(NONE)
        self.cell_before.append(self.newest_cell.data[position])
        self.newest_cell.data[position] = cell
        self.cells_here.data[position] = others + 1
        unlisted = cell if others == FEW_CELLS else NONE
        while unlisted >= 0:
            self.crowded.set_default(position, self.cell_symbol.data[unlisted], 0, unlisted)
            unlisted = self.cell_before.data[unlisted]
        return cell

    def predict_start(self, symbol: int, position: int) -> int:
        self.start_cells.add(self.predict(symbol, position))
        return 0

    def cell_tables(self) -> tuple[Ints, ...]:
        by_cell = self.cell_position, self.cell_symbol, self.cell_waits, self.cell_phrases, self.cell_before
        return *by_cell, self.waits, self.newest_cell, self.cells_here

    def saved_cells(self) -> SavedCells:
        """Of a chart that has no states yet."""
        self.transitions.bytes += _BYTES_OF_A_CELL * (self.cell_symbol.size + FEW_CELLS) + 4 * self.waits.size
        return [table.copy() for table in self.cell_tables()], self.crowded.copy()

    def restore_cells(self, saved: SavedCells) -> int:
        for table, given in zip(self.cell_tables(), saved[0], strict=True):
            table.assign(given)
        self.crowded = saved[1].copy()
        return 0

    def add_wait(self, cell: int, bundle: int, move: int) -> int:
        wait = self.waits.size
        if wait + WAIT_SIZE > self.waits.capacity:
            self.waits.reserve(wait + WAIT_SIZE)
        self.waits.data[wait + BUNDLE] = bundle
        self.waits.data[wait + MOVE] = move
        self.waits.data[wait + CELL] = cell
        self.waits.data[wait + NEXT] = self.cell_waits.data[cell]
        self.waits.size = wait + WAIT_SIZE
        self.cell_waits.data[cell] = wait
        return wait

    def keep_waits(self, cell: int, waits: Ints) -> int:
        """Leave the cell only these of its waits."""
        self.cell_waits.data[cell] = NONE
        for index in range(waits.size):
            self.waits.data[waits.data[index] + NEXT] = self.cell_waits.data[cell]
            self.cell_waits.data[cell] = waits.data[index]
        return 0

    def keep_phrase(self, cell: int, phrase: int) -> int:
        entry = self.kept.size
        if entry + ENTRY_SIZE > self.kept.capacity:
            self.kept.reserve(entry + ENTRY_SIZE)
        self.kept.data[entry] = phrase
        self.kept.data[entry + ENTRY_NEXT] = self.cell_phrases.data[cell]
        self.kept.size = entry + ENTRY_SIZE
        self.cell_phrases.data[cell] = entry
        return 0

    # Limits.

    def size(self) -> int:
        """In units of sixteen bytes."""
        ints = self.links.size + self.targets.size + self.members.size + self.runs.size + self.waits.size
        return (ints + self.stretches.size) // 4 + 2 * self.key.size

    def room(self) -> float:
        """How large the chart may be, less what the steps that it has had remembered take."""
        limit = self.transitions.program.limits.chart_size * (1 + self.newest_cell.size / _POSITIONS_FOR_MORE_ROOM)
        return limit - _UNITS_OF_A_STEP * (self.transitions.step_rule.size - self.steps_before)

    def check_room(self) -> int:
        if self.size() > self.room():
            raise self.transitions.program.limits.error("chart_size", "the size of the chart")
        return 0

    # What readers outside chart/ may ask of a cell.

    def is_awaited(self, symbol: int, position: int) -> bool:
        cell = self.cell_at(position, symbol)
        return cell >= 0 and self.cell_waits.data[cell] >= 0

    def awaits(self, symbols: tuple[int, ...], position: int) -> bool:
        for symbol in symbols:  # noqa: SIM110 - a generator would not compile to a plain loop
            if self.is_awaited(symbol, position):
                return True
        return False

    def first_wait(self, cell: int) -> int:
        return self.cell_waits.data[cell]

    def cell_count(self) -> int:
        return self.cell_symbol.size

    def cells_at(self, position: int) -> list[int]:
        """In the order that they were predicted."""
        cells = []
        cell = self.newest_cell.data[position]
        while cell >= 0:
            cells.append(cell)
            cell = self.cell_before.data[cell]
        return cells[::-1]

    def symbol_in(self, cell: int) -> int:
        return self.cell_symbol.data[cell]

    def position_of(self, cell: int) -> int:
        return self.cell_position.data[cell]

    def is_filled(self, cell: int) -> bool:
        """Whether any phrase has answered the cell's prediction."""
        return self.cell_phrases.data[cell] >= 0

    def phrases_in(self, cell: int) -> Iterator[int]:
        """The newest first."""
        entry = NONE if cell < 0 else self.cell_phrases.store[cell]
        while entry >= 0:
            yield self.kept.store[entry]
            entry = self.kept.store[entry + ENTRY_NEXT]

    def waits_in(self, cell: int) -> Iterator[tuple[int, int, int]]:
        """The goal (or NONE), start and move of each that waits in a cell."""
        waits, wait = self.waits.store, self.cell_waits.store[cell]
        while wait >= 0:
            bundle, move = waits[wait + BUNDLE], waits[wait + MOVE]
            if bundle == NONE:
                yield NONE, self.cell_position.store[cell], move
            else:
                extent = BUNDLE_SIZE * bundle
                members = self.members.store[self.extents.store[extent + FIRST] : self.extents.store[extent + LAST]]
                for goal, start in zip(members[::MEMBER_SIZE], members[START::MEMBER_SIZE], strict=True):
                    yield goal, start, move
            wait = waits[wait + NEXT]
