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
from logicparse.chart.links import Links
from logicparse.compiler.codes import NONE
from logicparse.compiler.transitions import Transitions
from logicparse.support.arrays import Ints

# Up to this many, a position's cells are searched in turn.
FEW_CELLS, _FIRST_SLOTS = 10, 64
# A chart that only keeps pace with its input is no runaway: each so many positions add `chart_size` again.
_POSITIONS_FOR_MORE_ROOM = 2_000_000
_UNITS_OF_A_STEP = 16
_BYTES_OF_A_CELL = 60
_GOLDEN_RATIO, _BITS = 1327217885, 2**31 - 1


SavedCells = tuple[Ints, Ints, Ints]


class Cells(Links):
    def __init__(self, transitions: Transitions, in_order: bool) -> None:
        Links.__init__(self, transitions, in_order)
        self.cells = self.loan.ints("cells")
        self.cells_made = 0
        self.newest_cell = self.loan.ints("newest_cell")  # by position
        self.cells_here = self.loan.ints("cells_here")  # by position: how many
        # A position with more than a few has a hash table of them: one less than its size, and then its slots.
        self.indexes = self.loan.ints("indexes")
        self.index_at = self.loan.ints("index_at")  # by position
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
        if self.index_at.data[position] != NONE:
            return self.indexes.data[self.slot_of(self.index_at.data[position], symbol)]
        cells, cell = self.cells.data, self.newest_cell.data[position]
        while cell >= 0 and layout.cell_symbol(cells, cell) != symbol:
            cell = layout.cell_before(cells, cell)
        return cell

    def slot_of(self, index: int, symbol: int) -> int:
        """Where the index holds the symbol's cell, or would."""
        slots, cells = self.indexes.data, self.cells.data
        mask = slots[index]
        slot = (symbol * _GOLDEN_RATIO & _BITS) * (mask + 1) >> 31  # Fibonacci hashing
        while True:
            cell = slots[index + 1 + slot]
            if cell == NONE or layout.cell_symbol(cells, cell) == symbol:
                return index + 1 + slot
            slot = slot + 1 & mask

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
        index = self.index_at.data[position]
        if index != NONE and 2 * others < self.indexes.data[index]:
            self.indexes.data[self.slot_of(index, symbol)] = cell
        elif others >= FEW_CELLS:
            self.make_index(position, _FIRST_SLOTS if index == NONE else 4 * (self.indexes.data[index] + 1))
        return cell

    def make_index(self, position: int, slots: int) -> int:
        index = self.indexes.size
        self.indexes.extend_to(index + 1 + slots, NONE)
        self.indexes.data[index] = slots - 1
        cell = self.newest_cell.data[position]
        while cell >= 0:
            self.indexes.data[self.slot_of(index, layout.cell_symbol(self.cells.data, cell))] = cell
            cell = layout.cell_before(self.cells.data, cell)
        self.index_at.data[position] = index
        return 0

    def add_room_for_cells(self) -> int:
        """At a new position."""
        self.newest_cell.append(NONE)
        self.cells_here.append(0)
        return self.index_at.append(NONE)

    def predict_start(self, symbol: int, position: int) -> int:
        self.start_cells.add(self.predict(symbol, position))
        return 0

    def save_cells(self) -> SavedCells:
        """Of a chart that has one position, and no states yet."""
        self.transitions.bytes += _BYTES_OF_A_CELL * (self.cells_made + FEW_CELLS) + 4 * self.waits.size
        self.indexes.size = 0  # so that those which it outgrew are not kept
        if self.index_at.data[0] != NONE:
            self.make_index(0, self.indexes.data[self.index_at.data[0]] + 1)
        return self.cells.copy(), self.waits.copy(), self.indexes.copy()

    def restore_cells(self, saved: SavedCells) -> int:
        cells, waits, indexes = saved
        self.cells.assign(cells)
        self.waits.assign(waits)
        self.indexes.assign(indexes)
        self.index_at.data[0] = 0 if indexes.size else NONE
        self.cells_here.data[0] = self.cells_made = self.cells.size // CELL_SIZE
        self.newest_cell.data[0] = self.cells_made - 1
        return 0

    def forget_cells(self) -> int:
        for position in range(self.newest_cell.size):
            self.newest_cell.data[position], self.cells_here.data[position] = NONE, 0
            self.index_at.data[position] = NONE
        self.cells_made = 0
        for table in (self.cells, self.indexes, self.kept, self.waits):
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

    def words_at(self, position: int) -> list[int]:
        """The symbols of the words that were predicted there, in order."""
        symbols = []
        cell = self.newest_cell.data[position]
        while cell >= 0:
            if layout.cell_symbol(self.cells.data, cell) < 0:
                symbols.append(layout.cell_symbol(self.cells.data, cell))
            cell = layout.cell_before(self.cells.data, cell)
        return symbols[::-1]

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
