"""Leading the controller from left to right, over a sentence, a story or a lattice."""

from __future__ import annotations

import heapq
import weakref
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from logicparse.chart.gaps import Gaps
from logicparse.chart.reading import Reading
from logicparse.chart.searches import Searches, Tokens
from logicparse.compiler.codes import ANY_WORD_SYMBOL, NO_ENDING, NONE
from logicparse.compiler.lookahead import Column
from logicparse.compiler.transitions import Transitions
from logicparse.errors import GrammarError
from logicparse.grammar.rules import HERE, Category, category_of, is_hidden, open_goal
from logicparse.inputs.lattice import Arc, Line, Path
from logicparse.inputs.positions import Position, Span
from logicparse.logic.terms import Token, Value, make
from logicparse.logic.unify import State, copy, freeze, thaw
from logicparse.support.arrays import Ints

_STATES_A_TOKEN = 24


class ReadingOptions(NamedTuple):
    """How to read. The filters can be switched off to measure them, or to find stray constituents."""

    prediction: bool = True
    lookahead: bool = True
    begins_anywhere: bool = False
    ends_anywhere: bool = False
    # The position after which nothing is known: there any word may come, and reading stops.
    open_at: int | None = None
    # Whether a negation that depends on those unknown words is taken to hold.
    optimistic: bool = True


class LineReading(Reading):
    """The chart has a position for each position of the line that some word reached."""

    def __init__(
        self, transitions: Transitions, goal: Value, line: Line, options: ReadingOptions | None = None
    ) -> None:
        Reading.__init__(self, transitions, goal, in_order=not line.is_weighted)
        self.word_symbols, self.twins = self.program.word_symbols, self.program.twins
        self.line = line
        self.options = options or ReadingOptions()
        self.predicts, self.looks_ahead, self.begins_anywhere, self.ends_anywhere, self.open_at, _ = self.options
        self.offsets = Ints()  # by position
        self.arcs: dict[int, Arc] = {}
        self.path: Path | None = None  # the line's arcs, if it is read as one
        self.gaps: Gaps | None = None
        # Called once if the chart grows much faster than a path. What it gives narrows each later column.
        self.foresee: Callable[[], Callable[[Column, int], Column] | None] | None = None
        self.narrowed: Callable[[Column, int], Column] | None = None
        # Called when a position is complete; weights are passed over it, and a beam prunes there.
        self.after_position: Callable[[int, bool], object] | None = None
        self.negations: dict[tuple[int, int], bool | None] = {}
        self.tokens = Tokens(line) if self.program.searches else None
        self.searches: Searches | None = None  # only while the whole line is known
        if self.program.primitives:
            # A weak reference, so that a chart is freed as soon as its forest is.
            reading = weakref.proxy(self)
            self.chart.ask = lambda call, position: reading.primitive(call, position)

    def symbols(self, arc: Arc) -> tuple[int, ...]:
        return self.word_symbols.of(arc.token)

    def column(self, arcs: list[Arc], may_end: bool) -> Column:
        words = self.symbols(arcs[0]) if len(arcs) == 1 else tuple(sorted(set().union(*map(self.symbols, arcs))))
        return self.twins.column(words, self.category if may_end else NO_ENDING)

    def advance(self, offset: int, column: Column, arriving: Iterable[tuple[int, Arc]], begins: bool) -> int:
        """Add a position, take the words that lead to it from earlier ones, and complete it."""
        chart = self.chart
        position = chart.add_position(column)
        self.offsets.append(offset)
        for source, arc in arriving:
            for symbol in self.symbols(arc):
                word = chart.try_w(self.transitions.label(symbol, arc.token), source, position)
                if arc.word is not None:
                    self.arcs[word] = arc
                elif arc.log_weight:
                    chart.word_weights[word] = arc.log_weight
        if self.searches is not None:
            for label, source in self.searches.arriving.pop(offset, ()):
                chart.try_w(label, source, position)
        self.complete(position, begins)
        return position

    def complete(self, position: int, begins: bool) -> int:
        chart = self.chart
        if begins and not position and self.predicts:
            chart.open_input(self.symbol)
        elif begins and position and self.begins_anywhere:
            chart.predict(self.symbol, position)
        elif begins:
            chart.predict_start(self.symbol, position)
        if not self.predicts:
            self.predict_everything(position)
        chart.close()
        if self.after_position is not None:
            self.after_position(position, begins)
        return 0

    def predict_everything(self, position: int) -> None:
        for number, category in enumerate(self.program.categories):
            if category not in self.program.modes.inheriting:
                self.chart.predict(number, position)
            elif not is_hidden(category):
                self.chart.predict(
                    self.transitions.call(number, self.program.modes.erase(open_goal(category)), {}), position
                )

    def read(self, first: int | None = None, until_a_root: bool = False) -> int:
        line = self.line
        first = line.first if first is None else first
        if type(line.arcs) is Path and not self.program.asks_for_spans:
            return self.read_path(line.arcs, first, until_a_root)
        everywhere = self.begins_anywhere or not self.predicts
        arriving: dict[int, list[tuple[int, Arc]]] = {first: []}
        offsets = [first]
        if self.tokens is not None:
            self.searches = Searches(
                self.transitions, self.tokens, self.goal, weakref.proxy(self), not self.ends_anywhere
            )
        while offsets:
            offset = heapq.heappop(offsets)
            arcs = line.arcs[offset]
            if offset == self.open_at or not self.looks_ahead:
                column = self.program.open_column
            else:
                column = self.column(arcs, offset == line.last or self.ends_anywhere)
            position = self.advance(offset, column, arriving.pop(offset), offset == first or self.begins_anywhere)
            if offset == self.open_at or until_a_root and self.has_root():
                break
            while self.searches is not None and self.searches.new_ends:
                if (end := self.searches.new_ends.pop()) not in arriving:
                    arriving[end] = []
                    heapq.heappush(offsets, end)
            for arc in arcs:
                if everywhere or self.chart.awaits(self.symbols(arc), position):
                    if arc.end not in arriving:
                        arriving[arc.end] = []
                        heapq.heappush(offsets, arc.end)
                    arriving[arc.end].append((position, arc))
        if self.searches is not None and not until_a_root:
            self.searches.finish()
        return 0

    def may_end(self, category: Category | None, offset: int) -> bool:
        """Whether the lookahead lets a phrase of the category, or of any, end at this position of the line."""
        if self.open_at is not None and offset >= self.open_at:
            return offset == self.open_at
        if category is None or not self.looks_ahead:
            return True
        column = self.column(self.line.arcs[offset], offset == self.line.last or self.ends_anywhere)
        return column.precedes(self.program.category_ids[category])

    def read_path(self, path: Path, first: int, until_a_root: bool) -> int:
        """The same where one token leaves each position, which then needs no object of its own."""
        chart, tokens, last = self.chart, path.tokens, self.line.last
        self.path = path
        open_at = NONE if self.open_at is None else self.open_at
        if self.predicts and self.looks_ahead and not self.after_position and 0 <= chart.long_input <= len(tokens):
            self.gaps = Gaps(chart) if self.program.gap not in (NONE, self.category) else None
        gaps = self.gaps
        has_open_gaps = False
        taken: tuple[int, ...] = ()
        for offset in range(first, len(tokens) + 1):
            symbols = self.word_symbols.of(tokens[offset]) if offset < len(tokens) else ()
            if offset == open_at or not self.looks_ahead:
                column = self.program.open_column
            else:
                column = self.twins.column(
                    symbols, self.category if offset == last or self.ends_anywhere else NO_ENDING
                )
            if self.foresee is not None and chart.key.size > _STATES_A_TOKEN * (offset + _STATES_A_TOKEN):
                self.narrowed, self.foresee = self.foresee(), None
            position = chart.add_position(column if self.narrowed is None else self.narrowed(column, offset))
            self.offsets.append(offset)
            for symbol in taken:
                label = self.transitions.bare_label(symbol)
                if label < 0:
                    label = self.transitions.label(symbol, tokens[offset - 1])
                chart.try_w(label, position - 1, position)
            if gaps is not None and has_open_gaps:
                gaps.wake(position, column, symbols, tokens[offset] if symbols else None)
            if column.is_open:
                chart.resting = NONE
            self.complete(position, offset == first or self.begins_anywhere)
            if gaps is not None and chart.cell_at(position, gaps.category) != NONE:
                gaps.file(position)
                has_open_gaps = True
            if offset == open_at or until_a_root and self.has_root():
                break
            if not (self.begins_anywhere or not self.predicts or has_open_gaps or chart.awaits(symbols, position)):
                break
            taken = symbols
        return 0

    def has_root(self) -> bool:
        return bool(self.roots_from(0))

    def roots(self, offset: int) -> list[int]:
        """The parses from the beginning to this position of the line."""
        return [root for root in self.roots_from(0) if self.offsets.data[self.chart.end_of(root)] == offset]

    def primitive(self, call: int, position: int) -> list[tuple[int, int]]:
        """The phrases of a category that has no rules, each as its label and end."""
        if self.program.categories[self.transitions.category_of(call)] == (HERE, 2):
            return [(self.transitions.given(call, make(HERE, self.line_and_column(position))), position)]
        if self.transitions.category_of(call) not in self.program.searches:
            return self.negation(call, position)
        if self.searches is None:
            raise self.program.lowered.procedures.needs_tokens(thaw(self.transitions.terms[call], {}).args[0])
        return self.searches.ask(call, position, self.offsets[position])

    def offset_of(self, position: int) -> int:
        """Where a chart of its own would begin to read."""
        return self.offsets[position]

    def line_and_column(self, position: int) -> tuple[int, int]:
        """Tokens that come from no string are one line, with a column for each."""
        offset = self.offsets[position]
        return (1, offset + 1) if self.line.text is None else self.line.text.location(offset, offset)[2:]

    def negation(self, call: int, position: int) -> list[tuple[int, int]]:
        """'$not'(Nonterminal) has an empty phrase where a chart of its own finds no such nonterminal."""
        frozen = copy(self.transitions.terms[call], {})
        constraints: State = {}
        term = thaw(frozen, constraints)
        key = (call, self.offset_of(position) * 2 + self.options.optimistic)
        if key not in self.negations:
            self.negations[key] = None
            self.negations[key] = self.is_absent(freeze(term.args[0], constraints, None), self.offset_of(position))
        if self.negations[key] is None:
            rule = next(rule for rule in self.program.rules if category_of(rule.head) == category_of(term.args[0]))
            raise GrammarError("this negation depends on itself at the same position", rule.place)
        return [(self.transitions.given(call, frozen), position)] if self.negations[key] else []

    def is_absent(self, goal: Value, offset: int) -> bool:
        options = ReadingOptions(ends_anywhere=True, open_at=self.open_at, optimistic=not self.options.optimistic)
        inner = LineReading(self.transitions, goal, self.line, options)
        inner.negations, inner.tokens = self.negations, self.tokens
        inner.read(offset, until_a_root=True)
        if inner.has_root():
            return False
        is_undecided = inner.offsets[-1] == options.open_at and inner.awaited(len(inner.offsets) - 1)
        return self.options.optimistic or not is_undecided

    def name_of(self, position: int) -> Position:
        return self.line.names[self.offsets.data[position]]

    def token_at(self, position: int, symbol: int) -> Token:
        assert self.path is not None
        return self.path.tokens[self.offsets.data[position]]

    def written(self, word: int) -> tuple[Token, Token]:
        arc = self.arcs.get(word)
        if self.path is not None and self.path.written:
            arc = self.path.written.get(self.offsets.data[self.chart.start.data[word]])
        return (self.term_of(word), None) if arc is None else _as_written(arc)

    def skipped(self, gap: int) -> Iterator[tuple[Token, Token, Span]]:
        for position in range(self.chart.start_of(gap), self.chart.end_of(gap)):
            arc = self.line.arcs[self.offsets[position]][0]
            yield *_as_written(arc), (self.name_of(position), self.name_of(position + 1))

    def unfold_gaps(self, states: Callable[[], Iterable[int]]) -> None:
        for gap in sorted(set(self.gaps.phrases.values()).intersection(states())) if self.gaps else ():
            if self.gaps and not self.chart.has_links(gap):
                self.gaps.unfold(gap, self.any_word)

    def any_word(self, position: int) -> int:
        return self.transitions.label(ANY_WORD_SYMBOL, self.token_at(position, ANY_WORD_SYMBOL))


def _as_written(arc: Arc) -> tuple[Token, Token]:
    return (arc.token, None) if arc.word is None else (arc.word, arc.token if arc.is_tag else None)
