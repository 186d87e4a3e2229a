"""Leading the controller over words that are not given, which runs the grammar as a generator."""

from __future__ import annotations

import weakref
from collections.abc import Iterator, Sequence

from logicparse.chart.reading import Reading
from logicparse.compiler.codes import NO_ENDING
from logicparse.compiler.transitions import Transitions
from logicparse.logic.terms import Token, Value, fresh


class WildcardReading(Reading):
    """Each slot is a list of the tokens that may stand there, or None for any token.

    With `endless`, any number of words may follow the slots: the last position leads to itself.
    Every negation is taken to hold, so what comes out must be confirmed by parsing it.
    """

    def __init__(
        self, transitions: Transitions, goal: Value, slots: Sequence[Sequence[Token] | None], endless: bool = False
    ) -> None:
        super().__init__(transitions, goal)
        self.endless = endless
        self.last = len(slots)
        self.tokens: list[dict[int, list[Token]] | None] = []
        for slot in slots:
            by_symbol: dict[int, list[Token]] = {}
            for token in slot or ():
                for symbol in self.program.word_symbols.of(token):
                    by_symbol.setdefault(symbol, []).append(token)
            self.tokens.append(None if slot is None else by_symbol)
            column = self.program.twins.column(tuple(sorted(by_symbol)), NO_ENDING)
            self.chart.add_position(self.program.open_column if slot is None else column)
        self.chart.add_position(self.program.open_column)
        reading = weakref.proxy(self)
        self.chart.ask = lambda symbol, position: reading.phrases(symbol, position)
        self.chart.asks_words = True

    def read(self) -> list[int]:
        """The parses that fill all the slots."""
        self.chart.predict(self.symbol, 0)
        self.chart.close()
        return [root for root in self.roots_from(0) if self.chart.end.store[root] == self.last]

    def phrases(self, symbol: int, position: int) -> Iterator[tuple[int, int]]:
        transitions = self.transitions
        if symbol >= 0:
            yield transitions.given(symbol, transitions.terms[symbol]), position
        elif position < self.last and (tokens := self.tokens[position]) is not None:
            yield from ((transitions.label(symbol, token), position + 1) for token in tokens.get(symbol, ()))
        elif position < self.last or self.endless:
            word = self.program.words[-symbol]
            is_plain = word.literal and word.key not in self.program.frame_roots
            yield transitions.given(symbol, word.term if is_plain else fresh()), min(position + 1, self.last)
