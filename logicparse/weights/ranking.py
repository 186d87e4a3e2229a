"""Derivations in order, best first, made only as they are asked for (after Huang and Chiang)."""

from __future__ import annotations

import heapq
import random
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from logicparse.chart.links import Link
from logicparse.limits import Clock
from logicparse.weights.passes import WeightPasses

# Which of a state's derivations is meant: its rank from 0, or None where one is drawn at random.
Rank: TypeAlias = Any


class Derivation(NamedTuple):
    """A link, and which derivation of each of its parts. The least in sort order is the best."""

    minus_priority: float
    minus_weight: float
    size: float
    rule: int
    link: Link
    left: Rank
    right: Rank


# Gives the derivation of a state that a choice stands for.
Chooser = Callable[[int, Rank], Derivation]


class _Queue:
    def __init__(self, best: Derivation) -> None:
        self.found = [best]
        self.candidates: list[Derivation] = []
        self.seen = {best[4:]}
        self.expanded = 0  # how many of those found have had their successors queued

    @property
    def is_exhausted(self) -> bool:
        return self.expanded == len(self.found) and not self.candidates


class Ranking:
    """A choice is a rank, from 0."""

    def __init__(self, passes: WeightPasses, top: int) -> None:
        passes.find_best(top)
        self.passes = passes
        self.chart = passes.chart
        self.queues: dict[int, _Queue] = {}
        self.is_busy = False

    def derivation(self, state: int, rank: int) -> Derivation:
        if rank and (self.is_busy or state not in self.queues or rank >= len(self.queues[state].found)):
            self.has(state, rank)
        return self.found(state, rank)

    def found(self, state: int, rank: int) -> Derivation:
        if rank:
            return self.queues[state].found[rank]
        priority, weight, size, link = self.passes.best_of(state)
        return Derivation(-priority, -weight, size, 0, link, 0, 0)

    def has(self, top: int, rank: int) -> bool:
        """Whether the state has a derivation of this rank."""
        if not rank:
            return True
        if self.is_busy:  # an interrupt may have left a queue without some of its candidates
            self.queues.clear()
        self.is_busy = True
        clock = Clock(self.chart.transitions.program.limits)
        stack = [(top, rank)]
        while stack:
            clock.check()
            state, wanted = stack[-1]
            queue = self.queue(state)
            if wanted < len(queue.found) or queue.is_exhausted:
                stack.pop()
                continue
            if queue.expanded < len(queue.found):
                last = queue.found[-1]
                parts = [(last.link[0], last.left + 1), (last.link[1], last.right + 1)]
                unsettled = [(part, next_rank) for part, next_rank in parts if self.is_unsettled(part, next_rank)]
                if unsettled:
                    stack.append(unsettled[0])
                    continue
                self.offer(queue, last.link, last.left + 1, last.right)
                self.offer(queue, last.link, last.left, last.right + 1)
                queue.expanded += 1
            if queue.candidates:
                queue.found.append(heapq.heappop(queue.candidates))
        self.is_busy = False
        return rank < len(self.queues[top].found)

    def is_unsettled(self, state: int, rank: int) -> bool:
        return state >= 0 and rank >= len(self.queue(state).found) and not self.queues[state].is_exhausted

    def queue(self, state: int) -> _Queue:
        if state not in self.queues:
            queue = self.queues[state] = _Queue(self.found(state, 0))
            queue.expanded = int(queue.found[0].link[2] < 0)
            for link in self.chart.links_of(state):
                self.offer(queue, link, 0, 0)
        return self.queues[state]

    def offer(self, queue: _Queue, link: Link, left: int, right: int) -> None:
        transitions = self.chart.transitions
        if (link, left, right) in queue.seen:
            return
        step = link[2]
        priority, weight, size = -transitions.step_priority.store[step], -transitions.step_weight.store[step], 1.0
        for part, rank in ((link[1], right), (link[0], left)):
            if rank and (part < 0 or rank >= len(self.queues[part].found)):
                return
            if part >= 0:
                below = self.found(part, rank)
                priority, weight, size = priority + below.minus_priority, weight + below.minus_weight, size + below.size
        queue.seen.add((link, left, right))
        heapq.heappush(
            queue.candidates, Derivation(priority, weight, size, transitions.step_rule.store[step], link, left, right)
        )


def at_random(passes: WeightPasses, generator: random.Random) -> Chooser:
    """Each link is taken by its share of the inner weight, so a tree comes by its probability."""

    def choose(state: int, _: Rank) -> Derivation:
        links = list(passes.chart.links_of(state))
        link = generator.choices(links, [passes.share(state, *link) for link in links])[0]
        return Derivation(0, 0, 0, 0, link, None, None)

    return choose
