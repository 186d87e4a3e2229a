"""The repairs of one cost, in order.

The chart's best tree, when each word is charged for its change of spelling, gives the first. The others
come by Lawler's method: the repairs that share the first n words of one already found, and differ in the
next, are a set whose best is found in the same way, with the words that it rules out charged without end.
"""

from __future__ import annotations

import heapq
import itertools
import math
from collections.abc import Hashable, Iterator
from typing import NamedTuple

from logicparse.chart.edits import Choice, EditReading, Steps, distance_of
from logicparse.inputs.edits import DELETE, KEEP, REPLACE
from logicparse.inputs.spelling import APART
from logicparse.weights.passes import WeightPasses

# What a letter of distance in spelling weighs against the priorities of rules.
_LETTER = 2.0**24
_FEW_WORDS = 2
# The less the better: the distance in spelling less the tree's priority, and then minus its log weight.
Merit = tuple[float, float]


def charge(steps: Steps, reading: EditReading) -> float:
    """Where no tree is better than another, a later edit is, and at one place the edit that keeps more."""
    if reading.program.lowered.weights or reading.program.lowered.priorities or reading.line.is_weighted:
        return distance_of(steps) * _LETTER
    return sum(
        [step.distance * _LETTER - step.offset + (step.kind == DELETE) / 2 for step in steps if step.kind != KEEP]
    )


def log_weight(steps: Steps) -> float:
    return sum([step.arc.log_weight for step in steps if step.arc])


class Beginnings:
    """For each sequence of tokens and the offset that it stands for, the one way to it that is followed.

    Many series of edits give the same tokens, and whatever could follow a later one has followed the first.
    """

    def __init__(self) -> None:
        self.numbers: dict[Hashable, int] = {}
        self.first_ways: dict[tuple[int, int], int] = {}

    def number(self, *key: Hashable) -> int:
        return self.numbers.setdefault(key, len(self.numbers))

    def new_words(self, words: list[Choice]) -> int:
        """How many of the words come before the way that they take joins one that was followed earlier."""
        tokens = way = -1
        for index, (steps, open_symbol) in enumerate(words):
            token = steps[-1].token if open_symbol is None else None
            tokens = self.number(tokens, open_symbol, token, type(token).__name__)
            way = self.number(way, tokens, *[step[:3] for step in steps])
            if self.first_ways.setdefault((tokens, steps[-1].end), way) != way:
                return index
        return len(words)


class _Set(NamedTuple):
    """The repairs whose states begin with `path[:fixed]`, and go on with none of `barred`. `path` is the best."""

    merit: Merit
    order: int
    path: list[int]
    fixed: int
    barred: frozenset[int]


class Ties:
    """A repair is a path of states: its words, and then the root, which stands for the deletions at the end."""

    def __init__(self, reading: EditReading, roots: dict[int, Steps], beginnings: Beginnings) -> None:
        self.reading = reading
        self.chart = chart = reading.chart
        self.beginnings = beginnings
        self.roots = roots
        self.top = chart.gather(roots)
        order = WeightPasses(chart).order
        order.cover(self.top)
        spans = reading.words_by_span(order.states())
        self.leaving: dict[int, list[int]] = {}  # by position
        self.charges = {root: charge(deletions, reading) for root, deletions in roots.items()}
        self.rough: set[int] = set()  # words whose charges are only known to be at least as given
        for (start, _), alike in spans.items():
            self.leaving.setdefault(start, []).extend(alike)
            self.charge_words(alike)
            for word in alike if reading.line.is_weighted else ():
                chart.word_weights[word] = log_weight(self.choice(word).steps)
        for root in roots:
            self.leaving.setdefault(chart.end_of(root), []).append(root)
        self.order = itertools.count()

    def choice(self, state: int) -> Choice:
        return Choice(self.roots[state]) if state in self.roots else self.reading.choice_of(state)

    def charge_words(self, words: list[int]) -> None:
        """A large lexicon's words are not all compared with the input's, unless nothing nearer turns up."""
        unlike = self.reading.unlike_words(words) if len(words) > _FEW_WORDS else []
        if unlike:
            steps = self.choice(unlike[0]).steps
            least = charge(steps, self.reading) - (steps[-1].distance - APART) * _LETTER
            self.charges.update(dict.fromkeys(unlike, least + _LETTER * (steps[-1].kind == REPLACE)))
            self.rough.update(unlike if steps[-1].kind == REPLACE else ())
        self.charge_exactly(set(words).difference(unlike))

    def charge_exactly(self, words: set[int]) -> None:
        self.charges.update((word, charge(self.choice(word).steps, self.reading)) for word in words)
        self.rough -= words

    def in_order(self) -> Iterator[tuple[Merit, list[Choice]]]:
        sets = list(self.best([], frozenset()))
        while sets:
            merit, _, path, fixed, barred = heapq.heappop(sets)
            choices = list(map(self.choice, path))
            new = self.beginnings.new_words(choices[:-1])
            if new == len(path) - 1:
                yield merit, choices
            for index in range(fixed, new + 1):
                rivals = self.rivals(path[index])
                # Roots that end together are other parses of the same words.
                same = {path[index]} if index < len(path) - 1 else self.roots.keys() & rivals
                others = frozenset(same | barred if index == fixed else same)
                if len(others) < len(rivals):
                    for found in self.best(path[:index], others):
                        heapq.heappush(sets, found)

    def rivals(self, state: int) -> list[int]:
        return self.leaving[self.chart.end_of(state) if state in self.roots else self.chart.start_of(state)]

    def best(self, fixed: list[int], barred: frozenset[int]) -> Iterator[_Set]:
        """The set of repairs that begin so, if it has any."""
        self.reading.transitions.clock.check()
        charges = self.charges | dict.fromkeys(barred, math.inf)
        charges.update((rival, math.inf) for word in fixed for rival in self.rivals(word) if rival != word)
        passes = WeightPasses(self.chart, {state: -charges[state] for state in charges.keys() - self.roots.keys()})
        passes.find_best(self.top)
        merit, root = min(
            ((charges[root] - priority, -weight - log_weight(deletions)), root)
            for root, deletions in self.roots.items()
            for priority, weight, _, _ in [passes.best_of(root)]
        )
        if merit[0] < math.inf:
            path = [*self.words_under(root, passes), root]
            if self.rough.isdisjoint(path):
                yield _Set(merit, next(self.order), path, len(fixed), barred)
            else:
                self.charge_exactly(set(self.rough))
                yield from self.best(fixed, barred)

    def words_under(self, root: int, passes: WeightPasses) -> Iterator[int]:
        stack = [root]
        while stack:
            state = stack.pop()
            if state in self.charges and state not in self.roots:
                yield state
            else:
                left, right, _ = passes.best_of(state)[3]
                stack += [part for part in (right, left) if part >= 0]
