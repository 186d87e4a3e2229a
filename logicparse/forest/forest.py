"""The result of a parse."""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Callable, Iterator
from typing import Any

from logicparse.errors import GrammarError, LogicParseError
from logicparse.forest.ambiguity import Ambiguity, Constituents, ambiguities
from logicparse.forest.failure import Failure, explain
from logicparse.forest.parses import Parses
from logicparse.forest.query import Answer, Queries
from logicparse.forest.ranking import at_random
from logicparse.forest.trace import Step, trace
from logicparse.forest.tree import Tree
from logicparse.forest.unpacking import Unpacker
from logicparse.grammar.rules import is_hidden, name_of
from logicparse.graphs import cycles
from logicparse.logic.interop import as_goal
from logicparse.logic.terms import Term
from logicparse.logic.unify import Goal
from logicparse.notation.terms import read_term


class Forest:
    """Every parse of one input, packed. It is false if there is none."""

    #: From `parse_many`: the error that this input alone met, if any.
    error: LogicParseError | None = None

    def __init__(self, parses: Parses) -> None:
        self._parses = parses

    def __bool__(self) -> bool:
        return bool(self._parses.roots)

    def count(self) -> int | float:
        """The exact number of trees, or `math.inf` if a cycle is among them."""
        return self._parses.count()

    def trees(self) -> Iterator[Tree]:
        """The trees, made one at a time: by priority, then by weight, then the smallest first."""
        return self._parses.trees()

    def __iter__(self) -> Iterator[Tree]:
        return self.trees()

    def best(self) -> Tree | None:
        return next(self.trees(), None)

    def answers(self) -> Iterator[Any]:
        """The distinct instances of the start goal, those of better trees first."""
        return self._parses.answers()

    @property
    def logprob(self) -> float:
        """The natural log of the sum of the trees' weights. A rule without a weight has 1."""
        return self._parses.logprob()

    @property
    def states(self) -> int:
        """How many goals and phrases the chart holds."""
        return self._parses.states

    @property
    def pruned(self) -> bool:
        """Whether a beam dropped anything. If so, counts and sums are lower bounds."""
        return self._parses.reading.pruned

    @functools.cached_property
    def failure(self) -> Failure | None:
        return None if self else explain(self._parses)

    @property
    def cycle(self) -> list[str] | None:
        """The names round a cycle that makes the count infinite, such as ["A", "B", "A"]."""
        parses = self._parses
        for group in parses.cycles():
            links = {
                state: [part for link in parses.chart.links_of(state) for part in link[:2] if part in group]
                for state in sorted(group)
            }
            phrases = [state for state in cycles(links)[0][:-1] if parses.chart.key.store[state] < 0]
            categories = [parses.program.categories[parses.reading.symbol_of(state)] for state in phrases]
            names = [name_of(category) for category in categories if not is_hidden(category)] or [
                name_of(categories[0])
            ]
            return [*names, names[0]]
        return None

    def _require_distribution(self) -> None:
        if not math.isfinite(self.logprob):
            raise GrammarError("the weights of these trees sum to zero or to infinity, so they have no probabilities")

    def sample(self, seed: int | random.Random | None = None) -> Tree | None:
        """A tree drawn by its probability; without weights, each tree is as likely as another."""
        if not self:
            return None
        self._require_distribution()
        generator = seed if isinstance(seed, random.Random) else random.Random(seed)
        parses = self._parses
        return parses.unpack(Unpacker(parses.reading, at_random(parses.scores, generator)), None)

    def posteriors(self) -> dict[tuple[str, Any, Any], float]:
        """For each (name, from, to), how often it is expected in the tree: its probability, unless it can repeat."""
        if not self:
            return {}
        self._require_distribution()
        parses, view = self._parses, Constituents(self._parses)
        with parses.lock:
            flow = parses.scores.flows(parses.top)[0].store
        found: dict[tuple[str, Any, Any], float] = {}
        for state in parses.used_states():
            if state != parses.top and view.is_visible(state) and not view.is_word(state):
                key = (name_of(parses.program.categories[parses.reading.symbol_of(state)]), *view.span(state))
                found[key] = found.get(key, 0.0) + flow[state]
        return found

    def ambiguities(self, smallest: bool = True) -> list[Ambiguity]:
        """The constituents that can be built in several ways; by default only those with none inside them."""
        return ambiguities(self._parses, smallest)

    def trace(self, refusals: bool = False) -> Iterator[Step]:
        """The chart's states in the order made; with `refusals`, also what prediction or lookahead kept out."""
        return trace(self._parses.reading, refusals)

    @functools.cached_property
    def _queries(self) -> Queries:
        return Queries(self._parses)

    def query(self, text: str) -> Iterator[Answer]:
        """The distinct answers that hold within some one tree."""
        request = self._parses.request
        return self._queries.answers(*read_term(text, request.operators, limits=request.compiled.limits))

    def relation(self, name: str) -> Callable[..., Goal]:
        """A query relation, or a predicate of the grammar, as a function that makes kanren goals."""
        return lambda *args: as_goal(Term(name, *args) if args else name, self._queries.for_kanren)

    def to_dot(self, most: int = 2000) -> str:
        """The packed forest for Graphviz, cut to `most` nodes."""
        from logicparse.show.dot import forest_dot

        return forest_dot(self._parses, most)

    def to_html(self, most_trees: int = 50, most_steps: int = 1500) -> str:
        """A self-contained page with the trees, the chart, the ambiguities or the failure."""
        from logicparse.show.page import page

        return page(self, most_trees, most_steps)

    def _repr_svg_(self) -> str | None:
        best = self.best()
        return best.to_svg() if best else None

    def __repr__(self) -> str:
        return f"<Forest: {count_text(self.count())}{', pruned' if self.pruned else ''}>"


def count_text(count: int | float) -> str:
    if count == math.inf:
        return "infinitely many trees"
    if count > 10**40:
        return f"about 10^{math.log10(count):.0f} trees"
    return "no parse" if not count else "1 tree" if count == 1 else f"{count:,} trees"
