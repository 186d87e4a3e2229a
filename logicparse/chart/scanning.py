"""Leading the controller over raw text, where what the chart awaits decides the next token.

At each offset the lookahead is every terminal that could stand there. When the position is complete, those
that are awaited compete: the longest match wins, and a literal wins a tie with a pattern.
"""

from __future__ import annotations

import weakref
from collections.abc import Sequence
from typing import Any

from logicparse.chart.lines import LineReading, ReadingOptions
from logicparse.compiler.codes import NO_ENDING
from logicparse.compiler.lookahead import Column
from logicparse.compiler.program import Program
from logicparse.compiler.transitions import Transitions
from logicparse.grammar.rules import category_of
from logicparse.inputs.lattice import Arc, Line
from logicparse.inputs.text.scanner import ANY_TOKEN, UNTRIED, Scanner
from logicparse.logic.terms import Token, Value
from logicparse.logic.unify import copy, thaw
from logicparse.support.arrays import Index, Ints
from logicparse.support.locations import Placement

_SYMBOLS: weakref.WeakKeyDictionary[Program, Ints] = weakref.WeakKeyDictionary()


class ScannedArcs(Sequence[list[Arc]]):
    """The arcs of a scanned text, cut from it when they are asked for."""

    def __init__(self, scanner: Scanner, placement: Placement, terminals: Sequence[int]) -> None:
        self.scanner = scanner
        self.placement = placement
        self.terminals = terminals

    def __len__(self) -> int:
        return len(self.terminals) + 1

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)

    def __getitem__(self, index: Any) -> Any:
        position = range(len(self))[index]
        if isinstance(position, range):
            return [self[each] for each in position]
        if position == len(self.terminals):
            return []
        text = self.placement.between(position, position + 1)
        return [Arc(self.scanner.token(self.terminals[position], text), position + 1)]


class ScanReading(LineReading):
    """Its positions count tokens. When it has read, its `line` holds them, up to the first that nothing awaited."""

    def __init__(
        self, transitions: Transitions, goal: Value, line: Line, scanner: Scanner, options: ReadingOptions | None = None
    ) -> None:
        LineReading.__init__(self, transitions, goal, line, options)
        assert line.text is not None
        self.placement = line.text
        self.text = line.text.text
        self.scanner = scanner
        self.clock = transitions.clock
        if self.program not in _SYMBOLS:
            symbols = Ints()
            for key in scanner.keys:
                symbols.append(self.program.word_ids[key])
            _SYMBOLS[self.program] = symbols
        self.symbol_of_terminal = _SYMBOLS[self.program]
        # By position, the token after it.
        self.starts = Ints()
        self.ends = Ints()
        self.terminals = Ints()
        self.candidates = Ints()  # pairs: a terminal and its end
        self.taken = Ints()  # the terminals that the last token is
        self.sets = Index()  # (a set of terminals, one more) -> a set
        self.columns_by_set: list[Column | None] = [None]
        self.negated: dict[int, tuple[int, int]] = {}

    def read(self, first: int | None = None, until_a_root: bool = False) -> int:
        """`first` is an offset in the text."""
        text, scanner = self.text, self.scanner
        stop = -1 if self.open_at is None else self.open_at
        offset = scanner.skip(text, first or 0, self.clock)
        position = 0
        while True:
            self.starts.append(offset)
            scanner.list_candidates(text, offset, self.candidates)
            if position == stop or not self.looks_ahead:
                column = self.program.open_column
            else:
                column = self.column_of_candidates(self.ends_anywhere or offset == len(text))
            self.arrive(position, column, position == 0 or self.begins_anywhere)
            if offset == len(text) or position == stop or until_a_root and self.has_root():
                break
            end = self.choose(offset, position)
            is_stray = end == offset
            if is_stray and until_a_root:
                break
            if is_stray:
                end = scanner.end_of_stray(text, offset, self.clock)
            self.ends.append(end)
            self.terminals.append(ANY_TOKEN if is_stray else self.taken.data[0])
            if is_stray and not self.begins_anywhere:
                break
            offset = scanner.skip(text, end, self.clock)
            position += 1
            if not position & 255:
                self.clock.check()
        return 0 if until_a_root else self.make_line(offset < len(text) and position == stop)

    def column_of_candidates(self, may_end: bool) -> Column:
        candidates = self.candidates
        found = 0
        for index in range(0, candidates.size, 2):
            found = self.sets.set_default(found, candidates.data[index], 0, len(self.columns_by_set))
            if found == len(self.columns_by_set):
                self.columns_by_set.append(None)
        column = self.columns_by_set[found]
        if column is None or not found:
            symbols = {self.symbol_of_terminal.data[candidates.data[at]] for at in range(0, candidates.size, 2)}
            column = self.twins.column(tuple(sorted(symbols)), self.category if may_end else NO_ENDING)
            # Where there are candidates, the input may end at all of them or at none.
            self.columns_by_set[found] = column
        return column

    def arrive(self, position: int, column: Column, begins: bool) -> int:
        """Add a position, take the token that leads to it, and complete it."""
        chart = self.chart
        chart.add_position(column)
        self.offsets.append(position)
        for index in range(self.taken.size):
            terminal = self.taken.data[index]
            symbol = self.symbol_of_terminal.data[terminal]
            label = self.transitions.bare_label(symbol)
            if label < 0:
                label = self.transitions.label(symbol, self.token_of(terminal, position - 1))
            chart.try_w(label, position - 1, position)
        if not position:
            chart.predict_start(self.symbol, position)
        elif begins:
            chart.predict(self.symbol, position)
        chart.close()
        if self.after_position is not None:
            self.after_position(position, begins)
        return 0

    def choose(self, offset: int, position: int) -> int:
        """Put in `taken` the awaited terminals that win, and give their end; or the offset, if none matches."""
        candidates, taken = self.candidates, self.taken
        taken.size = 0
        best = offset
        has_literal = takes_any = False
        for index in range(0, candidates.size, 2):
            terminal, end = candidates.data[index], candidates.data[index + 1]
            if not self.chart.is_awaited(self.symbol_of_terminal.data[terminal], position):
                continue
            is_literal = end != UNTRIED and terminal != ANY_TOKEN
            if end == UNTRIED:
                end = self.scanner.end_of_pattern(terminal, self.text, offset, self.clock)
            if end > best:
                best, has_literal = end, False
                taken.size = 0
            # The literals come first, so a pattern knows whether one has tied with it.
            if terminal == ANY_TOKEN:
                takes_any = True
            elif end == best > offset and (is_literal or not has_literal):
                has_literal = is_literal
                taken.append(terminal)
        if takes_any and best > offset:
            taken.append(ANY_TOKEN)
        return best

    def token_of(self, terminal: int, position: int) -> Token:
        return self.scanner.token(terminal, self.text[self.starts.data[position] : self.ends.data[position]])

    def token_at(self, position: int, symbol: int) -> Token:
        is_any = symbol == self.symbol_of_terminal.data[ANY_TOKEN]
        return self.token_of(ANY_TOKEN if is_any else self.terminals.data[position], position)

    def make_line(self, is_cut_short: bool) -> int:
        count = self.ends.size
        self.placement = Placement(self.text, self.starts.store[: self.starts.size], self.ends.store[:count])
        arcs = ScannedArcs(self.scanner, self.placement, self.terminals.store[:count])
        self.line = Line(arcs, 0, count + is_cut_short, range(count + 2), self.placement)
        return 0

    # Primitives.

    def offset_of(self, position: int) -> int:
        return self.starts.data[position]

    def line_and_column(self, position: int) -> tuple[int, int]:
        return self.placement.at(self.offset_of(position), 0)[2:]

    def negation(self, call: int, position: int) -> list[tuple[int, int]]:
        """Most often the lookahead shows that what is negated cannot begin here."""
        if call not in self.negated:
            frozen = copy(self.transitions.terms[call], {})
            category = self.program.category_ids[category_of(thaw(frozen, {}).args[0])]
            self.negated[call] = category, self.transitions.given(call, frozen)
        category, label = self.negated[call]
        column = self.chart.columns[position]
        if column.is_open or not column.begins(category) and category not in self.program.nullable:
            return [(label, position)]
        return LineReading.negation(self, call, position)

    def is_absent(self, goal: Value, offset: int) -> bool:
        inner = ScanReading(self.transitions, goal, self.line, self.scanner, ReadingOptions(ends_anywhere=True))
        inner.negations = self.negations
        inner.read(offset, until_a_root=True)
        return not inner.has_root()
