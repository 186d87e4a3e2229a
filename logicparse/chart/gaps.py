"""The built-in `gap`, on a long input.

By its rules, each open gap would gain a phrase and a goal at every token. Here it rests instead, filed under
what may follow it: a word, and the values that the bindings so far require of that word's parts (cues.py). Where
its rule can end, that is what may follow in the rules that wait for it. It gets a phrase only where such a token
comes. That phrase has no links until a query or a trace unfolds it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from logicparse.chart.controller import Chart
from logicparse.chart.cues import Path, after_move, first_words, known_parts, outline_at
from logicparse.compiler.codes import NONE, PLAIN_STEP
from logicparse.compiler.lookahead import Column
from logicparse.compiler.program import Program
from logicparse.limits import Clock
from logicparse.logic.terms import Token, Value

_RULES_OPENED_AT_ONCE = 128
_MOST_WAITS_FOLLOWED = 256


class Sequel:
    """One way to go on after a gap. It is filed once, for all the gaps that can go on so."""

    __slots__ = ("heads", "starts")

    def __init__(self, heads: Sequence[Value] = ()) -> None:
        self.heads = heads  # of the rules that can end before another token
        self.starts: list[int] = []


class Unopened:
    """A call with many rules. Any token that can begin it wakes its gaps, until that has cost as much as opening it."""

    def __init__(self, call: Value, sequel: Sequel, budget: int) -> None:
        self.call, self.sequel, self.budget = call, sequel, budget
        self.wakings = 0


class Gaps:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.transitions = chart.transitions
        self.program: Program = chart.transitions.program
        self.category = chart.resting = self.program.gap
        self.starts: list[int] = []
        self.sequels: dict[tuple[int, Value], Sequel] = {}  # by a move and the phrase that it takes
        self.above: dict[tuple[int, Value], list[Sequel]] = {}  # by a cell and a phrase in it
        # By word, by the paths of the parts that are known, and by their values.
        self.by_word: dict[int, dict[tuple[Path, ...], dict[tuple[Value, ...], list[Sequel]]]] = {}
        self.by_beginning: dict[int, list[Unopened]] = {}  # by a category that the next token can begin
        self.by_ending: dict[int, Sequel] = {}  # by one that it can come after
        self.phrases: dict[tuple[int, int], int] = {}  # by start and end
        self.unfolded: dict[tuple[int, ...], int] = {}  # by key, start and end: the words and goals under them

    def file(self, position: int) -> None:
        """Note what the gap that begins at a complete position waits for."""
        cell = self.chart.cell_at(position, self.category)
        self.starts.append(position)
        self.phrases[position, position] = next(iter(self.chart.phrases_in(cell)), NONE)
        sequels: set[Sequel] = set()
        for _, start, move in self.chart.waits_in(cell):
            sequels.add(sequel := self.sequel(move, None))
            for head in sequel.heads:
                sequels.update(self.sequels_above(self.cell_of_rule(move, start), head))
        for sequel in sequels:
            sequel.starts.append(position)

    def sequel(self, move: int, phrase: Value) -> Sequel:
        sequel = self.sequels.get((move, phrase))
        if sequel is None:
            cues, heads = after_move(self.transitions, move, phrase)
            sequel = self.sequels[move, phrase] = Sequel(tuple(heads))
            for symbol, term in cues:
                self.index(sequel, symbol, term, _RULES_OPENED_AT_ONCE)
        return sequel

    def index(self, sequel: Sequel, symbol: int, term: Value, budget: int) -> None:
        words = [(symbol, term)] if symbol < 0 else first_words(self.program, symbol, term, budget)
        if words is None:
            self.by_beginning.setdefault(symbol, []).append(Unopened(term, sequel, budget))
        for word, pattern in words or ():
            known = known_parts(pattern)
            by_values = self.by_word.setdefault(word, {}).setdefault(tuple(known), {})
            by_values.setdefault(tuple(known.values()), []).append(sequel)

    def cell_of_rule(self, move: int, start: int) -> int:
        return self.chart.cell_at(start, self.transitions.trie.category_of(move))

    def sequels_above(self, cell: int, phrase: Value) -> list[Sequel]:
        """The ways to go on after a phrase in this cell. Its position is complete, so it gains no more waits."""
        if (cell, phrase) not in self.above:
            self.above[cell, phrase] = self.climb(cell, phrase) or [self.ending(cell)]
        return self.above[cell, phrase]

    def climb(self, foot: int, phrase: Value) -> list[Sequel] | None:
        """Follow the waits upward for as long as their rules can end. None if they are too many."""
        chart = self.chart
        start_symbol = chart.symbol_in(0)  # the first to be predicted
        found: set[Sequel] = set()
        seen = {(foot, phrase)}
        stack = [(foot, phrase)]
        budget = _MOST_WAITS_FOLLOWED
        while stack:
            cell, phrase = key = stack.pop()
            if key in self.above:
                found.update(self.above[key])
            elif chart.symbol_in(cell) == start_symbol:
                # Its phrases are wanted for themselves: under `find`, at every position.
                found.add(self.ending(cell))
            else:
                for _, start, move in chart.waits_in(cell):
                    budget -= 1
                    if budget < 0:
                        return None
                    found.add(sequel := self.sequel(move, phrase))
                    ended = {(self.cell_of_rule(move, start), head) for head in sequel.heads} - seen
                    seen |= ended
                    stack += ended
        return list(found) if len(found) <= _MOST_WAITS_FOLLOWED else None

    def ending(self, cell: int) -> Sequel:
        """All that the lookahead tables let follow the cell's category, whatever the bindings."""
        return self.by_ending.setdefault(self.transitions.category_of(self.chart.symbol_in(cell)), Sequel())

    def wake(self, position: int, column: Column, symbols: tuple[int, ...], token: Token) -> None:
        """Give a phrase to each gap that the next token could follow."""
        woken: list[int] = []
        if column.is_open:
            # Any token may come. A gap that begins here goes by its rules, and so awaits one for them all.
            woken += self.starts
            self.chart.predict(self.category, position)
        for category, sequel in self.by_ending.items():
            if column.precedes(category):
                woken += sequel.starts
        for category in self.by_beginning:
            if column.begins(category):
                woken += self.wake_unopened(category)
        for symbol in symbols:
            if symbol in self.by_word:
                for paths, by_values in self.by_word[symbol].items():
                    for sequel in by_values.get(tuple([outline_at(token, path) for path in paths]), ()):
                        woken += sequel.starts
        for start in sorted(set(woken)) if woken else ():
            self.phrases[start, position] = self.chart.add_skipped(start, position)

    def wake_unopened(self, category: int) -> list[int]:
        woken: list[int] = []
        calls, self.by_beginning[category] = self.by_beginning[category], []
        for unopened in calls:
            woken += unopened.sequel.starts
            unopened.wakings += len(unopened.sequel.starts)
            if unopened.wakings < unopened.budget:
                self.by_beginning[category].append(unopened)
            else:
                self.index(unopened.sequel, category, unopened.call, 4 * unopened.budget)
        return woken

    def unfold(self, phrase: int, word_label: Callable[[int], int]) -> None:
        """Give a gap's phrase the links that its rules would have. `word_label` is of the token at a position."""
        chart, trie = self.chart, self.transitions.trie
        item = trie.phrase_moves(trie.opening_of(self.category))[0]
        longer = trie.rule_at(trie.word_moves(item)[0]) + 1
        start, end = chart.start_of(phrase), chart.end_of(phrase)
        missing = end
        while missing > start and not chart.has_links(self.phrases.get((start, missing), NONE)):
            missing -= 1
        below = self.phrases[start, missing]
        clock = Clock(self.program.limits)
        chart.revision += 1
        for at in range(missing, end):
            clock.check()
            goal, word = self.state(item, start, at), self.state(~word_label(at), at, at + 1)
            if not chart.has_links(goal):
                chart.add_link(goal, NONE, below, PLAIN_STEP)
            if (start, at + 1) not in self.phrases:
                self.phrases[start, at + 1] = chart.add_unfolded(~self.category, start, at + 1)
            below = self.phrases[start, at + 1]
            chart.add_link(below, goal, word, longer)
        chart.check_room()

    def state(self, *key: int) -> int:
        if key not in self.unfolded:
            self.unfolded[key] = self.chart.add_unfolded(*key)
        return self.unfolded[key]
