"""A chart at work on one input: what every way of leading the controller shares."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from logicparse.chart.controller import Chart
from logicparse.compiler.transitions import Transitions
from logicparse.grammar.rules import category_of
from logicparse.inputs.positions import Position, Span
from logicparse.logic.terms import Token, Value
from logicparse.logic.unify import State, copy, thaw, unified


class Reading:
    def __init__(self, transitions: Transitions, goal: Value, in_order: bool = False) -> None:
        """The goal may be frozen with the dif/2 constraints that are pending on its variables."""
        self.transitions = transitions
        self.program = transitions.program
        self.chart = Chart(transitions, in_order)
        self.goal = thaw(goal, {})
        self.category = self.program.category_ids[category_of(self.goal)]
        self.constraints: State = {}
        self.pattern = None if type(goal) is str else self.program.modes.erase(thaw(copy(goal, {}), self.constraints))
        self.symbol = self.category
        if self.pattern is not None:
            self.symbol = transitions.call(self.category, self.pattern, self.constraints)
        self.pruned = False
        self.tops = 0  # states that only gather a forest's roots

    def roots_from(self, position: int) -> list[int]:
        """The phrases that begin here and fit the start goal."""
        return [phrase for phrase in self.chart.phrases_at(self.symbol, position) if self.fits(phrase)]

    def fits(self, phrase: int) -> bool:
        if self.pattern is None:
            return True
        state = self.constraints.copy()
        return unified(self.pattern, thaw(self.term_of(phrase), state), state) is not None

    def term_of(self, phrase: int) -> Value:
        """A phrase's term as the chart carries it; a word's token."""
        label = ~self.chart.key.data[phrase]
        term = self.transitions.terms[label]
        symbol = self.transitions.label_symbol.data[label]
        return self.token_at(self.chart.start.data[phrase], symbol) if term is None and symbol < 0 else term

    def token_at(self, position: int, symbol: int) -> Token:
        """The token that begins here as this word, for a reading that gives words their `bare_label`."""
        raise NotImplementedError

    def is_primitive(self, phrase: int) -> bool:
        """Whether it is of a category whose phrases are given, and not derived."""
        symbol = self.symbol_of(phrase)
        return symbol >= 0 and self.transitions.primitive.data[symbol] != 0

    def symbol_of(self, phrase: int) -> int:
        """A phrase's category, or a word's symbol, which is below 0."""
        symbol = self.transitions.label_symbol.data[~self.chart.key.data[phrase]]
        return symbol if symbol < 0 else self.transitions.base.data[symbol]

    def words_by_span(self, states: list[int]) -> dict[tuple[int, int], list[int]]:
        """The words among these states, by their start and end."""
        spans: dict[tuple[int, int], list[int]] = {}
        for state in states:
            if self.chart.is_phrase(state) and self.symbol_of(state) < 0:
                spans.setdefault((self.chart.start_of(state), self.chart.end_of(state)), []).append(state)
        return spans

    def name_of(self, position: int) -> Position:
        """The position as the user knows it."""
        return position

    def span_of(self, state: int) -> Span:
        return self.name_of(self.chart.start_of(state)), self.name_of(self.chart.end_of(state))

    def written(self, word: int) -> tuple[Token, Token]:
        """What a word phrase shows in a tree, and the tag that it was given with, or None."""
        return self.term_of(word), None

    def skipped(self, gap: int) -> Iterator[tuple[Token, Token, Span]]:
        """For a gap without links: each token as `written` gives it, and its span."""
        raise NotImplementedError

    def unfold_gaps(self, states: Callable[[], Iterable[int]]) -> None:
        """Give links to the gaps without them among these states."""

    def every_state(self) -> list[int]:
        """The goals and phrases, with those that a short cut skipped, in an order that could have made them."""
        chart = self.chart
        chart.unfold_all()
        self.unfold_gaps(lambda: range(chart.state_count()))
        chart.file_links()
        states = [state for state in range(chart.state_count()) if chart.start_of(state) >= 0]
        if len(states) == chart.states_made() == chart.state_count() - self.tops:
            return states
        states = [state for state in states if chart.is_phrase(state) or chart.has_links(state)]
        return sorted(states, key=lambda state: (chart.end_of(state), -chart.start_of(state), chart.is_phrase(state)))

    def awaited(self, position: int) -> list[int]:
        """The cells in which something waits for a word at this position."""
        chart = self.chart
        return [c for c in chart.cells_at(position) if chart.symbol_in(c) < 0 <= chart.first_wait(c)]
