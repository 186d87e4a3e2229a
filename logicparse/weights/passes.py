"""Passes over a chart's links: the count, the best derivation, the inside weight, and expected uses.

    count(s)  =  the sum over links (left, right, step) of   count(left) * count(right)
    best(s)   =  the best over links of                      step + best(left) + best(right)
    inside(s)  =  the log-sum over links of                   step + inside(left) + inside(right)

Weights are logarithms throughout, so nothing underflows. A cycle is solved as a system of equations.
Each pass goes on from where it stopped, so a growing chart is scored column by column, and an
interrupt loses nothing.
"""

from __future__ import annotations

import math
from math import exp, log
from typing import Any

from logicparse.chart import layout
from logicparse.chart.controller import Chart
from logicparse.chart.links import Link
from logicparse.limits import Clock
from logicparse.support.arrays import Floats
from logicparse.weights.backpointers import Backpointers
from logicparse.weights.equations import System
from logicparse.weights.inside import ScheduledInside
from logicparse.weights.order import TopologicalOrder
from logicparse.weights.schedule import Schedule
from logicparse.weights.viterbi import Viterbi

INFINITY_ = math.inf
_EXACT_IN_A_FLOAT = 2.0**53


class WeightPasses:
    def __init__(self, chart: Chart, priorities: dict[int, float] | None = None) -> None:
        """`priorities` are those of words, by state. A pass by a schedule takes no account of them."""
        self.chart = chart
        self.priorities = priorities
        self.revision = self.chart.revision
        self.order = TopologicalOrder(chart)
        self.step_weight = self.chart.transitions.step_weight
        self.counts = self.chart.loan.floats("counts")
        self.exact_counts: list[Any] = []  # by rank, once the floats are too small
        self.viterbi = Viterbi(self.chart.transitions, self.chart.loan)
        self.schedule = Schedule(chart) if self.chart.keeps_runs else None
        self.scheduled_inside: ScheduledInside | None = None
        self.backpointers = Backpointers(self.schedule, self.viterbi) if self.schedule else None
        self.inside = self.chart.loan.floats("inside")
        self.counted = self.summed = self.ranked = 0
        # The links that stay in the cycle in hand: state, left, right and step.
        self.within = self.chart.loan.ints("within")
        self.system = System(self.chart)
        self.unknowns = self.chart.loan.floats("unknowns")
        self.best_left = self.best_right = self.best_step = 0  # the link that `choose_best` chose

    def count(self, top: int) -> int | float:
        self.order.cover(top)
        self.counts.extend_to(self.chart.key.size, 0)
        links = self.chart.links.data
        counts = self.counts.data
        cycle_end = 0
        for index in range(self.counted, self.order.sequence.size):
            state = self.order.sequence.data[index]
            cycle_end = max(cycle_end, self.order.cycle_end.data[index])
            link = self.chart.first_link.data[state]
            total = INFINITY_ if index < cycle_end else 0 if link >= 0 else 1
            while link >= 0 and total < INFINITY_:
                child = layout.left_of(links, link)
                ways = 1 if child < 0 else counts[child]
                child = layout.right_of(links, link)
                total += ways if child < 0 else ways * counts[child]
                link = layout.next_of(links, link)
            # A finite count is held just past what a float has exactly, so that only a cycle is infinite.
            counts[state] = total if total == INFINITY_ else min(total, 1e100)
        self.counted = self.order.sequence.size
        if counts[top] == INFINITY_:
            return math.inf
        return int(counts[top]) if counts[top] < _EXACT_IN_A_FLOAT else self.count_exactly(top)

    def count_exactly(self, top: int) -> int:
        rank, exact = self.order.rank.store, self.exact_counts
        clock = Clock(self.chart.transitions.program.limits)
        for state in self.order.sequence.store[len(exact) : rank[top] + 1]:
            total = self.counts.store[state]
            if _EXACT_IN_A_FLOAT <= total < math.inf:
                total = 0
                clock.check()
                for left, right, _ in self.chart.links_of(state):
                    total += (1 if left < 0 else exact[rank[left]]) * (1 if right < 0 else exact[rank[right]])
            exact.append(total if total == math.inf else int(total))
        return exact[rank[top]]

    def is_within(self, state: int, begin: int) -> bool:
        return state >= 0 and self.order.rank.data[state] >= begin

    def set_aside(self, state: int, link: int, cycle_begin: int) -> bool:
        """Keep the link for later if it stays in the cycle that begins at this rank."""
        if cycle_begin < 0 or not (
            self.is_within(layout.left_of(self.chart.links.data, link), cycle_begin)
            or self.is_within(layout.right_of(self.chart.links.data, link), cycle_begin)
        ):
            return False
        self.within.append(state)
        self.within.append(layout.left_of(self.chart.links.data, link))
        self.within.append(layout.right_of(self.chart.links.data, link))
        self.within.append(layout.step_of(self.chart.links.data, link))
        return True

    def find_best(self, top: int) -> int:
        if self.backpointers is not None and self.chart.keeps_runs:
            return self.backpointers.find()
        self.order.cover(top)
        self.viterbi.cover(self.chart.key.size)
        links = self.chart.links.data
        while self.ranked < self.order.sequence.size:
            end = self.order.cycle_end.data[self.ranked]
            self.within.size = 0
            for index in range(self.ranked, max(end, self.ranked + 1)):
                state = self.order.sequence.data[index]
                if self.chart.first_link.data[state] >= 0:
                    self.viterbi.forget(state)
            for index in range(self.ranked, max(end, self.ranked + 1)):
                state = self.order.sequence.data[index]
                link = self.chart.first_link.data[state]
                if link < 0:
                    priority = self.priorities.get(state, 0) if self.priorities else 0
                    size = 1 + self.chart.states_skipped(state)
                    self.viterbi.take_as_given(state, priority, self.given_weight(state), size)
                while link >= 0:
                    if not self.set_aside(state, link, self.ranked if end else -1):
                        self.viterbi.offer(
                            state,
                            layout.left_of(links, link),
                            layout.right_of(links, link),
                            layout.step_of(links, link),
                            0,
                        )
                    link = layout.next_of(links, link)
            if end:
                self.viterbi.settle(self.within, 0, self.within.size)
            self.ranked = max(end, self.ranked + 1)
        return 0

    def choose_best(self, state: int) -> int:
        """Note the link of the state's best derivation. Where there is only one, no pass is needed."""
        if self.backpointers is not None and self.chart.keeps_runs:
            self.backpointers.find()
            self.backpointers.resolve(state)
        else:
            if self.chart.has_chains:
                self.chart.unfold(state)
            links, link = self.chart.links.data, self.chart.first_link.data[state]
            if layout.next_of(links, link) < 0:
                self.best_left, self.best_right = layout.left_of(links, link), layout.right_of(links, link)
                self.best_step = layout.step_of(links, link)
                return 0
            self.find_best(state)
        links, link = self.viterbi.link.data, 3 * state
        self.best_left, self.best_right = layout.left_of(links, link), layout.right_of(links, link)
        self.best_step = layout.step_of(links, link)
        return 0

    def best_of(self, state: int) -> tuple[float, float, float, Link]:
        """After `find_best`: the priority, weight, size and link of the state's best derivation."""
        if self.backpointers is not None and self.chart.keeps_runs:
            self.backpointers.resolve(state)
        links = self.viterbi.link.data
        link = links[3 * state], links[3 * state + 1], links[3 * state + 2]
        return self.viterbi.priority.data[state], self.viterbi.weight.data[state], self.viterbi.size.data[state], link

    def sum_inside(self, top: int) -> int:
        if self.schedule is not None and self.chart.keeps_runs:
            if self.scheduled_inside is None:
                self.scheduled_inside = ScheduledInside(self.schedule)
            return self.scheduled_inside.sum_inside(self.inside)
        self.order.cover(top)
        self.inside.extend_to(self.chart.key.size, 0)
        while self.summed < self.order.sequence.size:
            end = self.order.cycle_end.data[self.summed]
            self.within.size = 0
            for index in range(self.summed, max(end, self.summed + 1)):
                self.sum_state(self.order.sequence.data[index], self.summed if end else -1)
            if end:
                self.sum_cycle(self.summed, end)
            self.summed = max(end, self.summed + 1)
        return 0

    def inside_of(self, state: int) -> float:
        """After `sum_inside`."""
        return self.inside.data[state]

    def given_weight(self, word: int) -> float:
        return self.chart.word_weights.get(word, 0) if self.chart.word_weights else 0

    def through(self, left: int, right: int, step: int) -> float:
        """The inside weight that comes through a link."""
        return (
            self.step_weight.data[step]
            + (0 if right < 0 else self.inside.data[right])
            + (0 if left < 0 else self.inside.data[left])
        )

    def sum_state(self, state: int, cycle_begin: int) -> int:
        link = self.chart.first_link.data[state]
        largest = -INFINITY_ if link >= 0 else self.given_weight(state)
        total = 1.0
        while link >= 0:
            if not self.set_aside(state, link, cycle_begin):
                term = self.through(
                    layout.left_of(self.chart.links.data, link),
                    layout.right_of(self.chart.links.data, link),
                    layout.step_of(self.chart.links.data, link),
                )
                if term > largest:
                    total = 1 + total * exp(largest - term)
                    largest = term
                elif term - largest <= 0:
                    total += exp(term - largest)
            link = layout.next_of(self.chart.links.data, link)
        self.inside.data[state] = largest + log(total)
        return 0

    def sum_cycle(self, begin: int, end: int) -> int:
        """Newton's method from zero. One step is enough unless a link has both its parts in the cycle."""
        size = end - begin
        scale = -INFINITY_
        for index in range(begin, end):
            scale = max(scale, self.inside.data[self.order.sequence.data[index]])
        self.unknowns.size = 0
        self.unknowns.extend_to(size, 0)
        for rounds in range(200 if -INFINITY_ < scale < INFINITY_ else 0):
            linear = self.linearise(begin, size, scale)
            settled = rounds > 0
            for index in range(size):
                if self.system.value(index) > 2e-15 * self.unknowns.data[index]:
                    settled = False
            if settled:
                break
            if not self.system.solve():
                scale = INFINITY_
                break
            for index in range(size):
                self.unknowns.data[index] += self.system.value(index)
            if linear:
                break
        for index in range(size):
            value = self.unknowns.data[index]
            value = scale if scale == INFINITY_ else scale + log(value) if value > 0 else -INFINITY_
            self.inside.data[self.order.sequence.data[begin + index]] = value
        return 0

    def linearise(self, begin: int, size: int, scale: float) -> bool:
        """Set up one Newton step at the unknowns. Says whether the equations are linear."""
        self.system.clear(size)
        x = self.unknowns.data
        linear = True
        for row in range(size):
            self.system.add_constant(row, exp(self.inside.data[self.order.sequence.data[begin + row]] - scale) - x[row])
        for index in range(0, self.within.size, 4):
            row = self.order.rank.data[self.within.data[index]] - begin
            left = self.within.data[index + 1]
            right = self.within.data[index + 2]
            if not self.is_within(right, begin):
                left, right = right, left
            one = self.order.rank.data[right] - begin
            weight = self.step_weight.data[self.within.data[index + 3]]
            if self.is_within(left, begin):
                linear = False
                other = self.order.rank.data[left] - begin
                weight = exp(min(weight + scale, 700))
                self.system.add_term(row, other, weight * x[one])
                weight *= x[other]
            else:
                weight = exp(min(weight + (0 if left < 0 else self.inside.data[left]), 700))
            self.system.add_term(row, one, weight)
            self.system.add_constant(row, weight * x[one])
        return linear

    # Expected uses. These are shares of a whole, so they need no logarithms.

    def share(self, state: int, left: int, right: int, step: int) -> float:
        """The part of the state's inside weight that comes through the link."""
        weight = self.through(left, right, step)
        return exp(weight - self.inside.data[state]) if weight > -INFINITY_ else 0

    def outside(self, top: int) -> tuple[Floats, Floats]:
        """How often each state, and each rule (from 1), is used in a tree drawn by weight from under `top`."""
        self.sum_inside(top)
        self.order.cover(top)
        links = self.chart.links.data
        expected = Floats()
        expected.extend_to(self.chart.key.size, 0)
        expected.data[top] = 1
        by_rule = Floats()
        by_rule.extend_to(len(self.chart.transitions.program.rules) + 1, 0)
        begins = {}
        for index in range(self.order.sequence.size):
            if self.order.cycle_end.data[index]:
                begins[self.order.cycle_end.data[index]] = index
        begin = self.order.sequence.size
        for index in range(self.order.rank.data[top], -1, -1):
            if index < begin:
                begin = begins.get(index + 1, index)
                if self.order.cycle_end.data[begin]:
                    self.outside_round_cycle(expected, begin, index + 1)
            state = self.order.sequence.data[index]
            link = self.chart.first_link.data[state] if expected.data[state] else -1
            while link >= 0:
                amount = expected.data[state] * self.share(
                    state, layout.left_of(links, link), layout.right_of(links, link), layout.step_of(links, link)
                )
                by_rule.data[self.chart.transitions.step_rule.data[layout.step_of(links, link)] + 1] += amount
                for side in range(2):
                    child = layout.right_of(links, link) if side else layout.left_of(links, link)
                    if child >= 0 and not self.is_within(child, begin):
                        expected.data[child] += amount
                link = layout.next_of(links, link)
        return expected, by_rule

    def outside_round_cycle(self, expected: Floats, begin: int, end: int) -> int:
        links = self.chart.links.data
        self.system.clear(end - begin)
        for row in range(end - begin):
            state = self.order.sequence.data[begin + row]
            self.system.add_constant(row, expected.data[state])
            link = self.chart.first_link.data[state]
            while link >= 0:
                for side in range(2):
                    child = layout.right_of(links, link) if side else layout.left_of(links, link)
                    if self.is_within(child, begin):
                        amount = self.share(
                            state,
                            layout.left_of(links, link),
                            layout.right_of(links, link),
                            layout.step_of(links, link),
                        )
                        self.system.add_term(self.order.rank.data[child] - begin, row, amount)
                link = layout.next_of(links, link)
        converges = self.system.solve()
        for row in range(end - begin):
            expected.data[self.order.sequence.data[begin + row]] = self.system.value(row) if converges else INFINITY_
        return 0
