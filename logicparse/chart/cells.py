"""Cells: where what is wanted at a position meets what is found there.

A *cell* is a symbol predicted at a position. It lists the *waits*, which are the moves that want the
symbol there, and the phrases that begin there.
"""

from __future__ import annotations

from collections.abc import Iterator

from logicparse.chart import layout
from logicparse.chart.layout import (
    BEFORE,
    BUNDLE,
    BUNDLE_SIZE,
    CELL,
    CELL_SIZE,
    ENTRIES,
    ENTRY_NEXT,
    ENTRY_SIZE,
    FIRST,
    LAST,
    MEMBER_SIZE,
    MOVE,
    NEXT,
    POSITION,
    START,
    SYMBOL,
    WAIT_SIZE,
    WAITS,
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

_CROWD = 256
_NO_CELLS = Index(1)  # never added to

SavedCells = tuple[Ints, Ints, Index]


class Cells(Store):
    def __init__(self, transitions: Transitions, in_order: bool) -> None:
        Store.__init__(self, transitions, in_order)
        self.cells = self.loan.ints("cells")
        self.cells_made = 0
        self.newest_cell = self.loan.ints("newest_cell")  # by position
        self.cells_here = self.loan.ints("cells_here")  # by position: how many
        # (position, symbol) -> cell, at positions with more than a few. Saved cells have an index that charts share.
        self.crowded = self.restored = _NO_CELLS
        self.kept = self.loan.ints("kept")  # the entries of the cells' lists of phrases
        self.waits = self.loan.ints("waits")
        self.is_retired = False
        self.steps_before = self.transitions.step_rule.size
        self.start_cells: set[int] = set()  # those whose phrases are wanted for themselves

    def cell_at(self, position: int, symbol: int) -> int:
        """The cell, or NONE if the symbol was not predicted there."""
        return self.find_cell(position, symbol)

    def find_cell(self, position: int, symbol: int) -> int:
        """The same, by a cheaper call that only compiled code can make."""
        if self.cells_here.data[position] > FEW_CELLS:
            cell = self.restored.get(position, symbol, 0) if not position else NONE
            return self.crowded.get(position, symbol, 0) if cell == NONE else cell
        cells, cell = self.cells.data, self.newest_cell.data[position]
        while cell >= 0 and layout.cell_symbol(cells, cell) != symbol:
            cell = layout.cell_before(cells, cell)
        return cell

    def cell_of(self, phrase: int) -> int:
        return self.find_cell(self.start.data[phrase], self.transitions.label_symbol.data[~self.key.data[phrase]])

    def predict(self, symbol: int, position: int) -> int:
        """Prediction makes no states: it only lets the rules of a category wait for their left corners."""
        cell = self.find_cell(position, symbol)
        return self.add_cell(symbol, position) if cell == NONE else cell

    def add_cell(self, symbol: int, position: int) -> int:
        cell, at, others = self.cells_made, self.cells.size, self.cells_here.data[position]
        if at + CELL_SIZE > self.cells.capacity:
            self.cells.reserve(at + CELL_SIZE)
        cells = self.cells.data
        cells[at + POSITION], cells[at + SYMBOL], cells[at + BEFORE] = position, symbol, self.newest_cell.data[position]
        cells[at + WAITS] = cells[at + ENTRIES] = NONE
        self.cells_made, self.cells.size = cell + 1, at + CELL_SIZE
        self.newest_cell.data[position], self.cells_here.data[position] = cell, others + 1
        if others >= FEW_CELLS and self.crowded is _NO_CELLS:
            self.crowded = Index(_CROWD)
        unlisted = cell if others >= FEW_CELLS else NONE
        while unlisted >= 0:
            self.crowded.set_default(position, layout.cell_symbol(cells, unlisted), 0, unlisted)
            unlisted = layout.cell_before(cells, unlisted) if others == FEW_CELLS else NONE
        return cell

    def predict_start(self, symbol: int, position: int) -> int:
        self.start_cells.add(self.predict(symbol, position))
        return 0

    def save_cells(self) -> SavedCells:
        """Of a chart that has one position, and no states yet."""
        self.transitions.bytes += _BYTES_OF_A_CELL * (self.cells_made + FEW_CELLS) + 4 * self.waits.size
        self.restored, self.crowded = self.crowded, _NO_CELLS
        return self.cells.copy(), self.waits.copy(), self.restored

    def restore_cells(self, saved: SavedCells) -> int:
        cells, waits, self.restored = saved
        self.cells.assign(cells)
        self.waits.assign(waits)
        self.cells_here.data[0] = self.cells_made = self.cells.size // CELL_SIZE
        self.newest_cell.data[0] = self.cells_made - 1
        return 0

    def forget_cells(self) -> int:
        for position in range(self.newest_cell.size):
            self.newest_cell.data[position], self.cells_here.data[position] = NONE, 0
        self.cells_made, self.crowded = 0, _NO_CELLS
        for table in (self.cells, self.kept, self.waits):
            table.release()
        return 0

    def add_wait(self, cell: int, bundle: int, move: int) -> int:
        wait = self.waits.size
        if wait + WAIT_SIZE > self.waits.capacity:
            self.waits.reserve(wait + WAIT_SIZE)
        self.waits.data[wait + BUNDLE] = bundle
        self.waits.data[wait + MOVE] = move
        self.waits.data[wait + CELL] = cell
        self.waits.data[wait + NEXT] = layout.newest_wait(self.cells.data, cell)
        self.waits.size = wait + WAIT_SIZE
        self.cells.data[CELL_SIZE * cell + WAITS] = wait
        return wait

    def keep_waits(self, cell: int, waits: Ints) -> int:
        """Leave the cell only these of its waits."""
        self.cells.data[CELL_SIZE * cell + WAITS] = NONE
        for index in range(waits.size):
            self.waits.data[waits.data[index] + NEXT] = layout.newest_wait(self.cells.data, cell)
            self.cells.data[CELL_SIZE * cell + WAITS] = waits.data[index]
        return 0

    def keep_phrase(self, cell: int, phrase: int) -> int:
        entry = self.kept.size
        if entry + ENTRY_SIZE > self.kept.capacity:
            self.kept.reserve(entry + ENTRY_SIZE)
        self.kept.data[entry] = phrase
        self.kept.data[entry + ENTRY_NEXT] = layout.newest_entry(self.cells.data, cell)
        self.kept.size = entry + ENTRY_SIZE
        self.cells.data[CELL_SIZE * cell + ENTRIES] = entry
        return 0

    # Limits.

    def size(self) -> int:
        """In units of sixteen bytes."""
        ints = self.links.size + self.targets.size + self.members.size + self.runs.size + self.waits.size
        return (ints + self.stretches.size) // 4 + 2 * self.key.size

    def room(self) -> float:
        """How large the chart may be, less what the steps that it has had remembered take."""
        limit = self.transitions.most_chart_size * (1 + self.newest_cell.size / _POSITIONS_FOR_MORE_ROOM)
        return limit - _UNITS_OF_A_STEP * (self.transitions.step_rule.size - self.steps_before)

    def check_room(self) -> int:
        if self.size() > self.room():
            raise self.transitions.program.limits.error("chart_size", "the size of the chart")
        return 0

    # What readers outside chart/ may ask of a cell.

    def is_awaited(self, symbol: int, position: int) -> bool:
        cell = self.find_cell(position, symbol)
        return cell >= 0 and layout.newest_wait(self.cells.data, cell) >= 0

    def awaits(self, symbols: tuple[int, ...], position: int) -> bool:
        for symbol in symbols:  # noqa: SIM110 - a generator would not compile to a plain loop
            if self.is_awaited(symbol, position):
                return True
        return False

    def first_wait(self, cell: int) -> int:
        return layout.newest_wait(self.cells.data, cell)

    def cell_count(self) -> int:
        return self.cells_made

    def cells_at(self, position: int) -> list[int]:
        """In the order that they were predicted."""
        cells = []
        cell = self.newest_cell.data[position]
        while cell >= 0:
            cells.append(cell)
            cell = layout.cell_before(self.cells.data, cell)
        return cells[::-1]

    def symbol_in(self, cell: int) -> int:
        return layout.cell_symbol(self.cells.data, cell)

    def position_of(self, cell: int) -> int:
        return layout.cell_position(self.cells.data, cell)

    def is_filled(self, cell: int) -> bool:
        """Whether any phrase has answered the cell's prediction."""
        return layout.newest_entry(self.cells.data, cell) >= 0

    def phrases_in(self, cell: int) -> list[int]:
        """The newest first."""
        phrases = []
        entry = NONE if cell < 0 else layout.newest_entry(self.cells.data, cell)
        while entry >= 0:
            phrases.append(self.kept.data[entry])
            entry = self.kept.data[entry + ENTRY_NEXT]
        return phrases

    def waits_in(self, cell: int) -> Iterator[tuple[int, int, int]]:
        """The goal (or NONE), start and move of each that waits in a cell."""
        waits, wait = self.waits.store, layout.newest_wait(self.cells.data, cell)
        while wait >= 0:
            bundle, move = waits[wait + BUNDLE], waits[wait + MOVE]
            if bundle == NONE:
                yield NONE, layout.cell_position(self.cells.data, cell), move
            else:
                extent = BUNDLE_SIZE * bundle
                members = self.members.store[self.extents.store[extent + FIRST] : self.extents.store[extent + LAST]]
                for goal, start in zip(members[::MEMBER_SIZE], members[START::MEMBER_SIZE], strict=True):
                    yield goal, start, move
            wait = waits[wait + NEXT]
