"""Weights over links as they were written, without filing them first, which is three times as fast.

It serves where the order is known in advance: on a line, and with no empty phrases or arguments.
Then a phrase depends only on shorter ones, and on those of its own span through unit rules. So the
runs of a column are taken by the width of their phrase, and then by the rank of its category.
"""

from __future__ import annotations

import math
from math import exp, log

from logicparse.arrays import Floats, Ints
from logicparse.chart.controller import Chart
from logicparse.forest.best import Best
from logicparse.forest.equations import System
from logicparse.layout import NONE

INFINITY_ = math.inf
# The product of two such sums and a rule's factor is still a float of full precision.
SMALLEST_SUM = 1e-140
# The plan is triples: a phrase's runs; a word; the links of a unit cycle; or the end of a column.
RUNS, GIVEN, CYCLE, COLUMN = 0, 1, 2, 3


class Sweep:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.category_rank, self.circles = chart.relations.program.unit_order
        self.step_weight = chart.relations.step_weight
        self.plan = Ints()
        self.within = Ints()  # links that stay in a unit cycle: state, left, right and step
        self.planned = 4
        self.ranked = self.summed = self.finished = 0
        # Sums are plain products while none can underflow. After that they are kept as logs, and until
        # a state is finished its inner weight is log(total) + its largest term.
        self.totals = Floats()
        self.factors = chart.relations.program.factors
        self.in_logs = not self.factors.size
        self.members = Ints()
        self.system = System(chart.relations.program.limits)

    def extend_plan(self) -> int:
        runs = self.chart.runs.data
        run = self.planned
        phrases: list[tuple[int, int, int, bool]] = []
        end = NONE
        while run < self.chart.runs.size:
            first = run
            phrase = runs[run]
            circles = 0
            while run < self.chart.runs.size and runs[run] == phrase:
                circles |= self.circles.data[runs[run + 1]]
                run += 4
            if self.chart.end.data[phrase] != end:
                self.plan_column(phrases)
                end = self.chart.end.data[phrase]
            order = (end - self.chart.start.data[phrase]) * (self.category_rank.size + 1) + self.rank_of(phrase)
            phrases.append((order, first, run, circles != 0))
        self.planned = run
        return self.plan_column(phrases)

    def rank_of(self, phrase: int) -> int:
        if self.chart.relations.label_symbol.data[~self.chart.key.data[phrase]] < 0:
            return 0
        return self.category_rank.data[~self.chart.key.data[phrase]] + 1

    def plan_column(self, phrases: list[tuple[int, int, int, bool]]) -> int:
        if not phrases:
            return 0
        phrases.sort()
        index = 0
        while index < len(phrases):
            entry = phrases[index]
            begin = self.within.size
            last = index
            while last < len(phrases):
                other = phrases[last]
                if other[0] != entry[0]:
                    break
                if other[3]:
                    self.note_circling(other[1], other[2])
                last += 1
            if self.within.size > begin:
                self.add(CYCLE, begin, self.within.size)
            for member in range(index, last):
                other = phrases[member]
                begin = other[1]
                if self.rank_of(self.chart.runs.data[begin]) == 0:
                    self.add(GIVEN, self.chart.runs.data[begin], 0)
                self.add(RUNS, begin, other[2])
            index = last
        phrases.clear()
        return self.add(COLUMN, self.chart.end.data[self.chart.runs.data[self.plan.data[self.plan.size - 2]]], 0)

    def note_circling(self, first: int, end: int) -> int:
        for run in range(first, end, 4):
            if self.circles.data[self.chart.runs.data[run + 1]]:
                self.within.append(self.chart.targets.data[self.chart.runs.data[run + 3] - 1])
                self.within.append(NONE)
                self.within.append(self.chart.runs.data[run])
                self.within.append(self.chart.runs.data[run + 1])
        return 0

    def add(self, kind: int, first: int, second: int) -> int:
        self.plan.append(kind)
        self.plan.append(first)
        return self.plan.append(second)

    def find_best(self, best: Best) -> int:
        self.extend_plan()
        while self.ranked < self.plan.size:
            kind, first, second = (
                self.plan.data[self.ranked],
                self.plan.data[self.ranked + 1],
                self.plan.data[self.ranked + 2],
            )
            if kind == RUNS:
                self.offer_runs(best, first, second)
            elif kind == GIVEN:
                best.take_as_given(first)
            elif kind == CYCLE:
                best.settle(self.within, first, second)
            self.ranked += 3
        return 0

    def offer_runs(self, best: Best, first: int, end: int) -> int:
        runs = self.chart.runs.data
        targets = self.chart.targets.data
        goals = self.chart.members.data
        weights = best.weight.data
        phrase = runs[first]
        for run in range(first, end, 4):
            step = runs[run + 1]
            base = self.step_weight.data[step] + weights[phrase]
            at = runs[run + 2]
            for target in range(runs[run - 1], runs[run + 3]):
                left = goals[at]
                at += 2
                state = targets[target]
                if (base if left < 0 else base + weights[left]) >= weights[state] and not self.circles.data[step]:
                    best.offer(state, left, phrase, step, 0)
        return 0

    def sum_inner(self, inner: Floats) -> int:
        if self.planned == self.chart.runs.size and self.summed == self.plan.size and inner.size == self.chart.key.size:
            return 0
        self.extend_plan()
        inner.extend_to(self.chart.key.size, -INFINITY_)
        self.totals.extend_to(self.chart.key.size, self.in_logs)
        while self.summed < self.plan.size:
            kind, first, second = (
                self.plan.data[self.summed],
                self.plan.data[self.summed + 1],
                self.plan.data[self.summed + 2],
            )
            if kind == RUNS:
                self.finish(inner, self.chart.runs.data[first])
                if self.in_logs:
                    self.add_runs_in_logs(inner, first, second)
                else:
                    self.add_runs(first, second)
            elif kind == GIVEN:
                inner.data[first] = 0
                self.totals.data[first] = 1
            elif kind == CYCLE:
                self.sum_cycle(inner, first, second)
            else:
                while self.finished < self.chart.key.size and 0 <= self.chart.end.data[self.finished] <= first:
                    self.finish(inner, self.finished)
                    self.finished += 1
            self.summed += 3
        for state in range(self.finished, self.chart.key.size):
            self.finish(inner, state)
        self.finished = self.chart.key.size
        return 0

    def finish(self, inner: Floats, state: int) -> int:
        total = self.totals.data[state]
        if not self.in_logs:
            if total == 0 or SMALLEST_SUM < total < 1 / SMALLEST_SUM:
                inner.data[state] = log(total) if total else -INFINITY_
                return 0
            self.change_to_logs(inner)
        if self.totals.data[state] != 1:
            inner.data[state] += log(self.totals.data[state])
            self.totals.data[state] = 1
        return 0

    def change_to_logs(self, inner: Floats) -> int:
        self.in_logs = True
        for state in range(self.totals.size):
            total = self.totals.data[state]
            inner.data[state] = log(total) if total else -INFINITY_
            self.totals.data[state] = 1
        return 0

    def add_runs(self, first: int, end: int) -> int:
        runs = self.chart.runs.data
        targets = self.chart.targets.data
        goals = self.chart.members.data
        totals = self.totals.data
        for run in range(first, end, 4):
            step = runs[run + 1]
            if self.circles.data[step]:
                continue
            factor = self.factors.data[step] * totals[runs[run]]
            at = runs[run + 2]
            for target in range(runs[run - 1], runs[run + 3]):
                left = goals[at]
                at += 2
                totals[targets[target]] += factor if left < 0 else factor * totals[left]
        return 0

    def add_runs_in_logs(self, inner: Floats, first: int, end: int) -> int:
        runs = self.chart.runs.data
        targets = self.chart.targets.data
        goals = self.chart.members.data
        largest = inner.data
        totals = self.totals.data
        for run in range(first, end, 4):
            step = runs[run + 1]
            base = self.step_weight.data[step] + largest[runs[run]]
            if self.circles.data[step] or not base > -INFINITY_:
                continue
            at = runs[run + 2]
            for target in range(runs[run - 1], runs[run + 3]):
                left = goals[at]
                at += 2
                state = targets[target]
                term = base if left < 0 else base + largest[left]
                gap = term - largest[state]
                # A term need not be the largest to serve as the scale, and changing it seldom is faster.
                if gap < 200:
                    totals[state] += exp(gap)
                elif term > largest[state]:
                    totals[state] = 1 + totals[state] * exp(-gap)
                    largest[state] = term
        return 0

    def member(self, state: int) -> int:
        for index in range(self.members.size):
            if self.members.data[index] == state:
                return index
        self.members.append(state)
        return self.members.size - 1

    def sum_cycle(self, inner: Floats, begin: int, end: int) -> int:
        self.members.size = 0
        for index in range(begin, end, 2):
            self.member(self.within.data[index])
        scale = -INFINITY_
        for index in range(self.members.size):
            self.finish(inner, self.members.data[index])
            scale = max(scale, inner.data[self.members.data[index]])
        if scale == -INFINITY_:
            return 0
        self.system.clear(self.members.size)
        for index in range(begin, end, 4):
            value = exp(self.step_weight.data[self.within.data[index + 3]])
            self.system.add_term(self.member(self.within.data[index]), self.member(self.within.data[index + 2]), value)
        for index in range(self.members.size):
            self.system.add_constant(index, exp(inner.data[self.members.data[index]] - scale))
        converges = scale < INFINITY_ and self.system.solve()
        for index in range(self.members.size):
            value = self.system.value(index)
            inner.data[self.members.data[index]] = (
                INFINITY_ if not converges else scale + log(value) if value > 0 else -INFINITY_
            )
            if not self.in_logs:
                self.totals.data[self.members.data[index]] = exp(inner.data[self.members.data[index]])
        return 0
