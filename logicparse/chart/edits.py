"""Leading the controller along every way to edit an input, the cheapest first.

A *node* is a cost spent so far and an offset in the input. A kept word leads on at the same cost;
an inserted or a replacing one, which is any that the chart awaits, leads to a dearer node. Each node
that words reach is a position of the chart. A deletion takes no word, so it only hands the positions
of one node on to another, to read from. Where the budget allows no more edits, the lookahead is known.
"""

from __future__ import annotations

import heapq
import weakref
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from logicparse.chart.reading import Reading
from logicparse.compiler.codes import ANY_WORD_SYMBOL, NO_ENDING, NONE
from logicparse.compiler.lookahead import Column
from logicparse.compiler.transitions import Transitions
from logicparse.inputs.edits import DELETE, INSERT, KEEP, REPLACE, EditCosts, Step, total, written
from logicparse.inputs.lattice import Line
from logicparse.inputs.spelling import is_unlike
from logicparse.logic.terms import Token, Value, fresh, is_var, make, root_of
from logicparse.logic.unify import CONSTRAINTS, freeze, thaw

Node = tuple[float, int]
Steps = tuple[Step, ...]


class _Way(NamedTuple):
    """Words that lead from one position to another, after some deletions. `step` lacks its token."""

    deletions: Steps
    step: Step
    tokens: dict[int, Token]  # by label


class Choice(NamedTuple):
    """The steps that give one word of a repair; and the word's symbol, if its token is still open."""

    steps: Steps
    open_symbol: int | None = None


class UnreadReading(Reading):
    """A reading of words that are not all known, in which every negation is taken to hold."""

    def __init__(self, transitions: Transitions, goal: Value, in_order: bool = False) -> None:
        super().__init__(transitions, goal, in_order)
        reading = weakref.proxy(self)
        self.chart.ask = lambda call, position: reading.negation(call, position)

    def negation(self, call: int, position: int) -> list[tuple[int, int]]:
        return [(self.transitions.given(call, self.transitions.terms[call]), position)]

    def symbols(self, token: Token) -> tuple[int, ...]:
        return self.program.word_symbols.of(token)

    def labels(self, token: Token) -> dict[int, Token]:
        return {self.transitions.label(symbol, token): token for symbol in self.symbols(token)}

    def open_label(self, symbol: int) -> int:
        return self.transitions.given(symbol, fresh())

    def add_position(self, column: Column, arriving: Iterable[tuple[int, Iterable[int]]]) -> int:
        """Complete a new position, which the labels reach from their sources. The first one begins the parse."""
        position = self.chart.add_position(column)
        for source, labels in arriving:
            self.chart.try_each_w(labels, source, position)
        if not position:
            self.chart.predict(self.symbol, position)
        self.chart.close()
        return position


class ChoiceReading(UnreadReading):
    """One repair, whose trees say what its open tokens must be."""

    def read(self, words: Sequence[Choice], fixed: Mapping[int, Token], barred: Mapping[int, list[Token]]) -> list[int]:
        """At some indexes an open token is `fixed` after all, and at some it is not one of those `barred`."""
        labels: list[Iterable[int]] = []
        for at, (steps, symbol) in enumerate(words):
            if symbol is None:
                labels.append(self.labels(steps[-1].token))
            elif at in fixed:
                labels.append([self.transitions.label(symbol, fixed[at])])
            else:
                token = fresh()
                differences = make("", tuple(make("-", (token, word)) for word in barred.get(at, ())))
                labels.append([self.transitions.given(symbol, freeze(token, {CONSTRAINTS: differences}, None))])
        position = self.add_position(self.program.open_column, ())
        for word in labels:
            position = self.add_position(self.program.open_column, [(position, word)])
        return [root for root in self.roots_from(0) if self.chart.end_of(root) == position]

    def written(self, word: int) -> tuple[Token, None]:
        return thaw(self.term_of(word), {}), None


class EditReading(UnreadReading):
    def __init__(
        self, transitions: Transitions, goal: Value, line: Line, costs: EditCosts, budget: float, words: Iterable[Token]
    ) -> None:
        """`words` are tried one by one where any token will do, as well as an open token."""
        # Repairs are ranked by what each word is charged, which a schedule or a chain would pass over.
        super().__init__(transitions, goal, in_order=not transitions.has_schedule)
        self.chart.long_input = NONE
        self.line = line
        self.costs = costs
        self.budget = budget
        self.words = words
        self.ran_out = False  # whether a larger budget might find more
        self.nodes: list[Node] = [(0, line.first)]
        # For each node still to come: the words that lead to it, and the positions that deletions have handed it.
        self.pending: dict[Node, tuple[list[tuple[int, _Way]], list[tuple[int, Steps]]]] = {self.nodes[0]: ([], [])}
        self.ways: dict[tuple[int, int], list[_Way]] = {}  # by their source and end
        self.offered: dict[int, dict[int, Token]] = {}  # by position
        self.tokens_of: dict[int, dict[int, Token]] = {}  # by symbol
        # By symbol, a literal word's label and token. A large lexicon's are worth keeping for the next repair.
        self.literals = transitions.literals
        self.open_symbols: dict[int, int] = {}  # by label

    def next_cost(self) -> tuple[float, dict[int, Steps]] | None:
        """Read on to the next cost at which there are parses. Gives each with the deletions that follow it."""
        endings: dict[int, Steps] = {}
        while self.nodes:
            self.transitions.clock.check()
            cost, offset = node = heapq.heappop(self.nodes)
            sources = self.reach(node)
            if offset == self.line.last:
                endings.update(sources)
            self.leave(cost, offset, sources)
            if endings and (not self.nodes or self.nodes[0][0] > cost):
                ends = ((root, self.chart.end_of(root)) for root in self.roots_from(0))
                if roots := {root: endings[end] for root, end in ends if end in endings}:
                    return cost, roots
                endings.clear()
        return None

    def reach(self, node: Node) -> list[tuple[int, Steps]]:
        """The positions that can be read from at a node, each with the deletions since."""
        arriving, sources = self.pending.pop(node)
        if arriving or not self.chart.cell_count():
            position = self.add_position(self.column(*node), [(source, way.tokens) for source, way in arriving])
            for source, way in arriving:
                self.ways.setdefault((source, position), []).append(way)
            sources.append((position, ()))
        return sources

    def column(self, cost: float, offset: int) -> Column:
        if self.can_afford(cost, self.costs.least):
            return self.program.open_column
        words = {symbol for arc in self.line.arcs[offset] for symbol in self.symbols(arc.token)}
        return self.program.twins.column(tuple(sorted(words)), self.category if offset == self.line.last else NO_ENDING)

    def can_afford(self, spent: float, cost: float) -> bool:
        after = total(spent, cost)
        self.ran_out |= self.budget < after <= self.costs.most and after != float("inf")
        return after <= self.budget and after != float("inf")

    def at(self, cost: float, offset: int) -> tuple[list[tuple[int, _Way]], list[tuple[int, Steps]]]:
        if (cost, offset) not in self.pending:
            self.pending[cost, offset] = [], []
            heapq.heappush(self.nodes, (cost, offset))
        return self.pending[cost, offset]

    def leave(self, spent: float, offset: int, sources: list[tuple[int, Steps]]) -> None:
        for arc in self.line.arcs[offset]:
            keep, delete = Step(KEEP, offset, arc), Step(DELETE, offset, arc)
            symbols, labels = self.symbols(arc.token), self.labels(arc.token)
            for source, deletions in sources:
                if self.chart.awaits(symbols, source):
                    self.at(spent, arc.end)[0].append((source, _Way(deletions, keep, labels)))
                self.offer(spent, source, deletions, Step(REPLACE, offset, arc))
            if self.can_afford(spent, cost := self.costs.of(delete)):
                handed = self.at(total(spent, cost), arc.end)[1]
                known = {source for source, _ in handed}
                handed += [(source, (*deletions, delete)) for source, deletions in sources if source not in known]
        # To insert after deleting gives nothing that inserting before does not.
        if not sources[-1][1]:
            self.offer(spent, sources[-1][0], (), Step(INSERT, offset))

    def offer(self, spent: float, source: int, deletions: Steps, step: Step) -> None:
        """Take the step with each token that is awaited."""
        fixed = self.costs.fixed.get(step.kind)
        if not self.can_afford(spent, fixed or 0) or not (tokens := self.awaited_tokens(source)):
            return
        by_cost = {} if fixed is None else {fixed: tokens}
        for label, token in tokens.items() if fixed is None else ():
            by_cost.setdefault(self.costs.of(step._replace(token=token)), {})[label] = token
        for cost, alike in by_cost.items():
            if self.can_afford(spent, cost):
                self.at(total(spent, cost), step.end)[0].append((source, _Way(deletions, step, alike)))

    def awaited_tokens(self, position: int) -> dict[int, Token]:
        if position not in self.offered:
            symbols = self.chart.words_at(position)
            tokens = self.offered[position] = dict(filter(None, map(self.literals.get, symbols)))
            for symbol in symbols if len(tokens) < len(symbols) else ():
                if symbol not in self.literals:
                    tokens.update(self.tokens_of.get(symbol) or self.tokens_for(symbol))
        return self.offered[position]

    def tokens_for(self, symbol: int) -> dict[int, Token]:
        """A literal word is its own token. A pattern's is open, and goes by its verb until a tree has bound it."""
        word = self.program.words[-symbol]
        if word.key not in self.program.frame_roots and word.literal:
            self.literals[symbol] = self.transitions.label(symbol, word.term), word.term
            tokens = dict([self.literals[symbol]])
        else:
            self.open_symbols[self.open_label(symbol)] = symbol
            verb = root_of(word.term)
            tokens = {self.open_label(symbol): fresh() if symbol == ANY_WORD_SYMBOL or is_var(verb) else verb}
            if symbol == ANY_WORD_SYMBOL:
                tokens.update((self.transitions.label(symbol, token), token) for token in self.words)
        self.tokens_of[symbol] = tokens
        return tokens

    def choice_of(self, word: int) -> Choice:
        """How a word of the chart came about."""
        chart, label = self.chart, self.chart.label_of(word)
        found = [
            (*way.deletions, Step(way.step.kind, way.step.offset, way.step.arc, way.tokens[label]))
            for way in self.ways[chart.start_of(word), chart.end_of(word)]
            if label in way.tokens
        ]
        return Choice(min(found, key=distance_of) if found[1:] else found[0], self.open_symbols.get(label))

    def unlike_words(self, words: list[int]) -> list[int]:
        """Of words between the same two positions, some that are sure to be edits to nothing like what was there."""
        way, *others = self.ways[self.chart.start_of(words[0]), self.chart.end_of(words[0])]
        if others or way.step.kind == KEEP:
            return []
        if way.step.arc is None:
            return words
        old, tokens = written(way.step.arc), map(way.tokens.__getitem__, map(self.chart.label_of, words))
        pairs = zip(words, tokens, strict=True) if type(old) is str else ()
        return [word for word, token in pairs if type(token) is str and is_unlike(old, token)]


def distance_of(steps: Iterable[Step]) -> int:
    return sum([step.distance for step in steps])
