"""A packed forest as plain data, in which a page can count the trees that have the rivals chosen.

Its *nodes* are the forest's states, and *marks*: leaves that stand for a step which ends a rule or solves a goal. A
way to build a constituent is then known by its visible children and its marks alone, and these make its *key*.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from logicparse.chart.links import Link
from logicparse.forest.constituents import Constituents
from logicparse.forest.labels import shown
from logicparse.forest.packed import PackedForest
from logicparse.forest.searched import is_searched
from logicparse.grammar.groups.interleaved import THREADS
from logicparse.grammar.groups.unordered import UNORDERED
from logicparse.grammar.rules import Rule, name_of
from logicparse.inputs.positions import Position
from logicparse.logic.terms import Value, arguments
from logicparse.logic.unify import thaw

HIDDEN, PHRASE, WORD, MARK = range(4)
_LEAST_WEIGHT = -1e9  # JSON has no infinity


class Choices:
    """`spot` gives a position as the page knows it, and `rule_number` a rule. Node 0 is the top."""

    def __init__(
        self, packed: PackedForest, spot: Callable[[Position], Any], rule_number: Callable[[Rule], int]
    ) -> None:
        self.packed = packed
        self.view = Constituents(packed)
        self.spot = spot
        self.rule_number = rule_number
        self.numbers: dict[int, int] = {}  # by state, or ~step
        self.nodes: list[list[Any]] = []

    def gather(self, most_links: int) -> bool:
        """Fill `nodes`, unless the forest has more links than this."""
        queue = [self.packed.top]
        self.number(self.packed.top, queue)
        for state in queue:
            ways = [[self.number(part, queue) for part in self.parts(link)] for link in self.links_of(state)]
            self.nodes[self.numbers[state]][1] = ways or [[]]
            if (most_links := most_links - len(ways)) < 0:
                return False
        return True

    def links_of(self, state: int) -> list[Link]:
        return [] if state < 0 else list(self.packed.chart.links_of(state))[::-1]

    def parts(self, link: Link) -> list[int]:
        transitions, (left, right, step) = self.packed.reading.transitions, link
        is_marked = transitions.rule_of(step) >= 0 or any(map(arguments, transitions.solutions[step]))
        return [part for part in (left, right) if part >= 0] + [~step] * is_marked

    def number(self, part: int, queue: list[int]) -> int:
        if part not in self.numbers:
            self.numbers[part] = len(self.nodes)
            self.nodes.append(self.mark(~part) if part < 0 else self.node(part))
            queue += [part] * (part != self.packed.top)
        return self.numbers[part]

    def node(self, state: int) -> list[Any]:
        """Its kind, ways, start and end; and if it is visible, its name and label; and a word's log weight."""
        view = self.view
        span = [self.spot(position) for position in view.span(state)]
        if state != self.packed.top and is_searched(view.reading, state):
            return [WORD, None, *span, view.text(state), view.text(state)]  # the chart does not hold its parts
        if not view.is_visible(state):
            return [HIDDEN, None, *span]
        label = view.label(state)
        if view.is_word(state):
            return [WORD, None, *span, label, label, max(self.packed.chart.word_weights.get(state, 0), _LEAST_WEIGHT)]
        if state == self.packed.top:
            return [PHRASE, None, *span, label, label]
        return [PHRASE, None, *span, name_of(self.packed.program.categories[view.reading.symbol_of(state)]), label]

    def mark(self, step: int) -> list[Any]:
        """Its kind, ways, rule, priority and log weight; and the values that its goals found."""
        transitions, program = self.packed.reading.transitions, self.packed.program
        found = ", ".join(dict.fromkeys(map(shown, self.values_found(step))))
        if (index := transitions.rule_of(step)) < 0:
            return [MARK, None, -1, 0, 0, found]
        rule, weight = program.rules[index], program.log_weights[index]
        return [
            MARK,
            None,
            self.rule_number(rule),
            rule.priority,
            _LEAST_WEIGHT if weight == -math.inf else weight,
            found,
        ]

    def values_found(self, step: int) -> list[Value]:
        """Those of the author's goals, and not of the goals that keep track of a group."""
        transitions = self.packed.reading.transitions
        values = [value for solution in transitions.solutions[step] for value in arguments(thaw(solution, {}))]
        if not values:
            return []
        call = transitions.call_of(transitions.step_target.store[step])
        name = name_of(self.packed.program.categories[transitions.category_of(call)])
        return [] if name.startswith((THREADS, UNORDERED)) else values

    def keys_of_tree(self, rank: int) -> list[str]:
        """The key of each constituent in the tree of this rank, which `trees()` must have reached."""
        keys = []
        constituents = [(self.packed.top, rank)]
        for constituent in constituents:
            sequence: list[int] = []
            stack = self.opened(*constituent)
            while stack:
                part, choice = stack.pop()
                kind = self.nodes[self.numbers[part]][0]
                if kind == HIDDEN:
                    stack += self.opened(part, choice)
                else:
                    sequence.append(self.numbers[part])
                    constituents += [(part, choice)] * (kind == PHRASE)
            keys.append(f"{self.numbers[constituent[0]]}:{','.join(map(str, reversed(sequence)))}")
        return keys

    def opened(self, state: int, rank: int) -> list[tuple[int, int]]:
        if not any(True for _ in self.packed.chart.links_of(state)):
            return []
        derivation = self.packed.ranking.derivation(state, rank)
        ranks = [
            choice
            for part, choice in zip(derivation.link, (derivation.left, derivation.right), strict=False)
            if part >= 0
        ]
        return list(zip(self.parts(derivation.link), [*ranks, 0], strict=False))
