"""A request to parse, and the part of a chart that answers it."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from logicparse.chart.lines import LineReading, Manner
from logicparse.chart.objects import ObjectReading
from logicparse.chart.reading import Reading
from logicparse.errors import GrammarError, InputError
from logicparse.forest.forward import Forward, Tails
from logicparse.forest.ranking import Ranking
from logicparse.forest.scores import Scores
from logicparse.forest.tree import Tree
from logicparse.forest.unpacking import RESULT_VARIABLES, Unpacker, without_extra
from logicparse.grammar.compiled import Compiled, Variant, with_cover
from logicparse.grammar.program import Program
from logicparse.grammar.rules import category_of, describe
from logicparse.grammar.semantics import compute
from logicparse.inputs.lattice import Line
from logicparse.inputs.objects import elements_of
from logicparse.inputs.sentences import Vocabulary
from logicparse.logic.operators import Operators
from logicparse.logic.terms import arguments, is_frame
from logicparse.logic.unify import State, copy, rebuild, thaw, unified, variant_key

# After this many trees in a row that repeat an answer, it is quicker to parse again carrying the answer.
_PATIENCE = 100


class Request(NamedTuple):
    """`source` is a `Line`, or an object with `next_element` that is tried from each of `starts`."""

    compiled: Compiled
    vocabulary: Vocabulary
    operators: Operators
    goal: Any
    variant: Variant
    source: Any
    starts: list[Any] | None = None
    beam: float | None = None
    manner: Manner = Manner()

    @property
    def chart_goal(self) -> Any:
        return with_cover(self.goal) if self.variant.whole else self.goal


def forward_for(reading: LineReading, scores: Scores, compiled: Compiled, beam: float = math.inf) -> Forward:
    """Have forward probabilities worked out at each position, as the reading completes it."""
    program: Program = reading.program
    masses = compiled.masses(program)
    if not program.weighted:
        raise GrammarError("this needs a grammar with weights", hint="write them as in  0.4 :: s --> s, pp.")
    if masses.mass[reading.category] == math.inf:
        name = describe(program.categories[reading.category])
        raise GrammarError(f"the weights of all trees of {name} sum to infinity", hint="load it with normalize=True")
    masses.flat = masses.flat or Tails(masses)
    forward = Forward(scores, masses.flat, reading.category, beam)
    reading.after_position = forward.complete
    return forward


def read(request: Request, quiet: bool = False) -> tuple[Reading, Scores | None, list[int]]:
    """Run the controller. Gives the chart's positions at which a parse may begin."""
    with request.compiled.session(request.variant, quiet) as relations:
        if not isinstance(request.source, Line):
            walk = ObjectReading(relations, request.chart_goal, request.source)
            return walk, None, walk.read(request.starts or [])
        reading = LineReading(relations, request.goal, request.source, request.manner)
        if request.beam is None:
            reading.read()
            return reading, None, list(range(len(reading.offsets))) if request.manner.begins_anywhere else [0]
        scores = Scores(reading.chart)
        forward = forward_for(reading, scores, request.compiled, request.beam)
        reading.read()
        reading.pruned = forward.pruned
        return reading, scores, [0]


def parse(request: Request, quiet: bool = False) -> Parses:
    reading, scores, origins = read(request, quiet)
    if isinstance(reading, LineReading):
        roots = reading.roots(reading.line.last)
    else:
        roots = [root for origin in origins for root in reading.roots_from(origin)]
    if request.variant.whole and roots:
        everything = elements_of(request.source)
        if everything is None:
            raise InputError(
                "whole=True needs an object that can list its elements", hint="give it a method elements()"
            )
        roots = [root for root in roots if thaw(reading.term_of(root), {}).args[-1].bit_count() == len(everything)]
    parses = Parses(request, reading, roots, scores)
    if reading.program.wrapping_rules and not reading.program.weighted:
        _refuse_endless_terms(parses)
    return parses


def _refuse_endless_terms(parses: Parses) -> None:
    """A cycle that wraps its argument at each turn has terms of every depth, though the chart never builds them."""
    program, rules = parses.program, parses.reading.relations.step_rule.store
    for cycle in parses.cycles():
        for left, right, step in (link for state in cycle for link in parses.chart.links_of(state)):
            if rules[step] in program.wrapping_rules and (left in cycle or right in cycle):
                rule = program.rules[rules[step]]
                error = program.limits.error("term_depth", "the depth of a term", rule.place)
                error.message += f": the rule {rule} wraps it again and again without taking a word"
                error.hint = "break the cycle, or give its rules weights below 1"
                raise error


class Parses:
    """The trees under some phrases of a chart."""

    def __init__(self, request: Request, reading: Reading, roots: list[int], scores: Scores | None = None) -> None:
        self.request = request
        self.reading = reading
        self.chart = reading.chart
        self.program = reading.program
        self.roots = sorted(roots)
        self.lock = request.compiled.lock
        self._scores = scores
        with self.lock:
            self.states = self.chart.key.size - self.chart.words - reading.tops
            self.top = self.chart.gather(reversed(self.roots))
            reading.tops += 1

    @property
    def scores(self) -> Scores:
        self._scores = self._scores or Scores(self.chart)
        return self._scores

    @functools.cached_property
    def ranking(self) -> Ranking:
        return Ranking(self.scores, self.top)

    def count(self) -> int | float:
        with self.lock:
            return self.scores.count(self.top) if self.roots else 0

    def logprob(self) -> float:
        if not self.roots:
            return -math.inf
        with self.lock:
            self.scores.sum_inner(self.top)
        return self.scores.inner.store[self.top]

    def used_states(self) -> list[int]:
        """The states of complete parses, each after its parts unless they share a cycle."""
        order = Scores(self.chart).order if self.reading.tops > 1 or self.request.beam else self.scores.order
        with self.lock:
            order.cover(self.top)
        return order.sequence.store[: order.sequence.size].tolist() if self.roots else []

    def cycles(self) -> Iterator[list[int]]:
        """The groups of states that derive each other."""
        if self.count() == math.inf:
            order = self.scores.order
            ends = enumerate(order.cycle_end.store[: order.rank.store[self.top]])
            yield from (order.sequence.store[begin:end].tolist() for begin, end in ends if end)

    def unpack(self, unpacker: Unpacker, choice: Any) -> Tree:
        _, [root], _ = unpacker.expand(self.top, choice)
        return unpacker.tree(*root, self.request.chart_goal)

    def trees(self) -> Iterator[Tree]:
        rank = 0
        # The count spares a search through the whole forest for a second tree that is not there.
        while self.roots and (rank != 1 or self.count() > 1):
            with self.request.compiled.working():
                if not self.ranking.has(self.top, rank):
                    return
                tree = self.unpack(Unpacker(self.reading, self.ranking.derivation), rank)
            yield tree
            rank += 1

    @property
    def carries_answer(self) -> bool:
        """Whether the roots' labels are the answers, with nothing deferred."""
        goal = self.request.goal
        indexes = range(int(is_frame(goal)), len(arguments(goal)))
        return not any(self.program.modes.is_deferred(category_of(self.request.chart_goal), index) for index in indexes)

    def answer_at(self, root: int) -> Any:
        goal = copy(self.request.chart_goal, {})
        state: State = {}
        pattern = self.program.modes.erase(goal)
        found = {} if pattern is None else unified(pattern, thaw(self.reading.term_of(root), state), state)
        answer = rebuild(goal, found or {}, {}, RESULT_VARIABLES)
        shapes = self.program.lowered.shapes
        return without_extra(
            compute(answer, {}) if shapes and shapes.computes else answer, int(self.request.variant.whole)
        )

    def answers(self) -> Iterator[Any]:
        if not self.carries_answer:
            return (rebuild(tree.label, {}, {}, RESULT_VARIABLES) for tree in self.best_by_answer())
        return iter(dict.fromkeys(map(self.answer_at, self.ranked_roots())))

    def ranked_roots(self) -> list[int]:
        with self.lock:
            return (
                sorted(self.roots, key=lambda root: self.ranking.derivation(root, 0)[:3])
                if self.roots[1:]
                else self.roots
            )

    def best_by_answer(self, seen: set[Any] | None = None) -> Iterator[Tree]:
        """The best tree of each answer."""
        seen = set() if seen is None else seen
        repeats = 0
        trees = map(self.best_at, self.ranked_roots()) if self.carries_answer else self.trees()
        for tree in trees:
            answer = variant_key(tree.label)
            repeats = repeats + 1 if answer in seen else 0
            if not repeats:
                seen.add(answer)
                yield tree
            elif repeats > _PATIENCE and not self.carries_answer:
                yield from self.carrying_answer().best_by_answer(seen)
                return

    def best_at(self, root: int) -> Tree:
        with self.lock:
            return Unpacker(self.reading, self.ranking.derivation).tree(root, 0, self.request.chart_goal)

    def carrying_answer(self) -> Parses:
        """The same parses from a chart that packs only trees with the same answer."""
        request = self.request
        again = request._replace(variant=request.compiled.carrying_all(request.chart_goal, request.variant))
        if request.variant.whole:
            return parse(again, quiet=True)
        reading, scores, origins = read(again, quiet=True)
        spans = [self.reading.span_of(root) for root in self.roots]
        roots = [root for origin in origins for root in reading.roots_from(origin) if reading.span_of(root) in spans]
        return Parses(again, reading, roots, scores)
