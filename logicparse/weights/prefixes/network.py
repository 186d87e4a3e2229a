"""A grammar as a finite weighted network, and the sums over all its derivations.

The vertices are the chart's own numbers: the *items* that a goal can stand at, and the *labels* that a phrase can
have. An edge leaves an item by taking a label or a word, and leads to an item or finishes a label. So the paths are
the chart's derivations with their positions forgotten, and a weight means here what it means in a forest.

    mass(L)       the weight of all finite trees of the label L
    reach(p)      the weight of all ways from the opening of a rule to the item p
    tail(p, L)    the weight of all ways from p to the end of a rule that finishes L
"""

from __future__ import annotations

import functools
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from logicparse.limits import Clock
from logicparse.logic.terms import Value
from logicparse.support.graphs import reachable
from logicparse.weights.partition import WeightedRule, solve

NO_RULE = -1
# An item that more products than this lead to is an unknown of its own, so that the equations stay small.
_MOST_PRODUCTS = 4

# What is taken (a label, or ~index of a word), the target (an item, or ~label), and the rule that it finishes.
Edge = tuple[int, int, int]
Polynomial = dict[tuple[int, ...], float]


@dataclass
class Network:
    """`edges` lists each item before those that it leads to. An opening is a target and a rule, and takes nothing."""

    edges: dict[int, list[Edge]] = field(default_factory=dict)
    openings: list[tuple[int, int]] = field(default_factory=list)
    words: list[Value] = field(default_factory=list)

    def trimmed(self, roots: Sequence[int]) -> Network:
        """The part that some tree of a root uses."""
        needs: dict[int, list[int]] = {}
        for item, edges in self.edges.items():
            for taken, target, _ in edges:
                needs.setdefault(target, []).extend((item,) if taken < 0 else (item, ~taken))
        used = reachable([~root for root in roots], needs)
        return Network(
            {item: [edge for edge in edges if edge[1] in used] for item, edges in self.edges.items() if item in used},
            [opening for opening in self.openings if opening[0] in used],
            self.words,
        )


class Tail(NamedTuple):
    """The ways from an item to finish one label, by what they take first. That phrase's own mass is left out."""

    phrases: dict[int, float]
    words: dict[int, float]


class Sums:
    """`weights` are by rule. `roots` are the labels of whole sentences."""

    def __init__(self, network: Network, weights: Sequence[float], roots: Sequence[int], clock: Clock) -> None:
        self.network = network
        self.weights = [*weights, 1.0]  # the last is that of NO_RULE
        self.roots = roots
        self.clock = clock
        mass = self._masses(word=1.0)
        self.total = sum(mass.get(root, 0.0) for root in roots)
        # If the total is finite, no sentence uses a label whose mass is not.
        self.mass = {label: weight for label, weight in mass.items() if weight < math.inf}

    @functools.cached_property
    def empty_mass(self) -> dict[int, float]:
        """By label, the weight of its trees that have no words."""
        return self._masses(word=0.0) if any(target < 0 for target, _ in self.network.openings) else {}

    def _masses(self, word: float) -> dict[int, float]:
        weights = self.weights
        products: dict[int, Polynomial] = {}  # by target; a factor is a label, or ~item
        for target, rule in self.network.openings:
            sofar = products.setdefault(target, {})
            sofar[()] = sofar.get((), 0.0) + weights[rule]
        unknowns: dict[int, Polynomial] = {}
        for item, edges in self.network.edges.items():
            before = products.pop(item, {})
            if len(before) > _MOST_PRODUCTS:
                unknowns[~item], before = before, {(~item,): 1.0}
            for factors, weight in before.items():
                for taken, target, rule in edges:
                    if share := weight * weights[rule] * (word if taken < 0 else 1.0):
                        longer = factors if taken < 0 else (*factors, taken)
                        sofar = products.setdefault(target, {})
                        sofar[longer] = sofar.get(longer, 0.0) + share
        unknowns.update({~target: polynomial for target, polynomial in products.items() if target < 0})
        rules: list[WeightedRule] = [
            (head, weight, factors) for head, polynomial in unknowns.items() for factors, weight in polynomial.items()
        ]
        return {label: mass for label, mass in solve(rules, self.clock).items() if label >= 0 and mass}

    def reach(self, mass: Mapping[int, float], word: float) -> dict[int, float]:
        """By target, the weight of the ways to it, if each label and each word weighs as given."""
        weights = self.weights
        reached: dict[int, float] = {}
        for target, rule in self.network.openings:
            reached[target] = reached.get(target, 0.0) + weights[rule]
        for item, edges in self.network.edges.items():
            if before := reached.get(item):
                for taken, target, rule in edges:
                    if share := weights[rule] * (word if taken < 0 else mass.get(taken, 0.0)):
                        reached[target] = reached.get(target, 0.0) + before * share
        return reached

    def tails(self) -> tuple[dict[int, dict[int, Tail]], dict[int, dict[int, float]]]:
        """By item and then by the label to be finished: the tail, and its whole weight. They are too many to keep."""
        weights, mass = self.weights, self.mass
        tails: dict[int, dict[int, Tail]] = {}
        totals: dict[int, dict[int, float]] = {}
        for item, edges in reversed(self.network.edges.items()):
            by_label = tails[item] = {}
            total = totals[item] = {}
            for taken, target, rule in edges:
                if not (own := 1.0 if taken < 0 else mass.get(taken, 0.0)):
                    continue
                for label, weight in ((~target, weights[rule]),) if target < 0 else totals[target].items():
                    if weight:
                        if label not in by_label:
                            by_label[label], total[label] = Tail({}, {}), 0.0
                        first = by_label[label][taken < 0]
                        first[taken] = first.get(taken, 0.0) + weight
                        total[label] += weight * own
        return tails, totals

    def tails_after(self, tails: dict[int, dict[int, Tail]], reached: Mapping[int, float]) -> dict[int, Tail]:
        """By label, its tails from all items together, each times the weight of reaching its item."""
        found: dict[int, Tail] = {}
        for item, before in reached.items():
            for label, tail in tails[item].items() if item >= 0 else ():
                for sofar, more in zip(found.setdefault(label, Tail({}, {})), tail, strict=True):
                    for taken, weight in more.items():
                        sofar[taken] = sofar.get(taken, 0.0) + before * weight
        return found

    def expected_uses(self) -> list[float]:
        """By rule, the sum over all sentences' trees of their weight times how often they use the rule."""
        reached = self.reach(self.mass, 1.0)
        # The weight of all that can stand round a phrase is a linear system, as a mass is a polynomial one.
        equations: list[WeightedRule] = [(root, 1.0, ()) for root in self.roots]
        for label, tail in self.tails_after(self.tails()[0], reached).items():
            equations += [(child, weight, (label,)) for child, weight in tail.phrases.items()]
        outside = solve(equations, self.clock)
        uses = [0.0] * len(self.weights)
        for target, rule in self.network.openings:
            uses[rule] += outside.get(~target, 0.0) if target < 0 else 0.0
        for item, edges in self.network.edges.items():
            for taken, target, rule in edges:
                if target < 0:
                    own = 1.0 if taken < 0 else self.mass.get(taken, 0.0)
                    uses[rule] += reached.get(item, 0.0) * own * outside.get(~target, 0.0)
        return [weight * amount if weight else 0.0 for weight, amount in zip(self.weights[:-1], uses, strict=False)]
