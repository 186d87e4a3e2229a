"""Inside weights by a `Schedule`, which is three times as fast as filing the links first."""

from __future__ import annotations

import math
from math import exp, log

from logicparse.chart import layout
from logicparse.chart.layout import (
    BEGIN,
    CYCLE,
    END,
    KIND,
    LOWEST,
    NO_MEMBER,
    RUN_SIZE,
    RUNS,
    SPOT,
    STRIP_SIZE,
    STRIPS,
    SUBJECT,
    TASK_SIZE,
    WIDTH,
)
from logicparse.compiler.codes import NONE
from logicparse.support.arrays import Floats, Ints
from logicparse.weights.equations import System
from logicparse.weights.schedule import Schedule

INFINITY_ = math.inf
# The product of two such sums and a rule's factor is still a float of full precision.
SMALLEST_SUM = 1e-140


class ScheduledInside:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.chart, self.strips = self.schedule.chart, self.schedule.strips
        self.circles, self.within = self.schedule.circles, self.schedule.within
        self.step_weight = self.chart.transitions.step_weight
        self.task = self.finished = 0
        # Sums are plain products while none can underflow. After that they are kept as logs, and until
        # a state is finished its inside weight is log(total) + its largest term.
        self.totals = self.chart.loan.floats("totals")  # by slot
        self.strip_totals = self.chart.loan.floats("strip_totals")
        self.strip_totals.append(1)  # for runs with no goal on the left
        self.factors = self.chart.transitions.program.factors
        self.in_logs = not self.factors.size
        self.is_busy = False
        self.in_cycle = Ints()
        self.system = System(self.chart)

    def sum_inside(self, inside: Floats) -> int:
        if self.is_busy:  # it was interrupted
            inside.size = self.totals.size = self.task = self.finished = 0
        if inside.size == self.chart.key.size and not self.schedule.has_task(self.task):
            return 0
        self.is_busy = True
        self.strips.extend_slots()
        inside.extend_to(self.chart.key.size, -INFINITY_)
        self.totals.extend_to(self.chart.targets.size, self.in_logs)
        while self.schedule.has_task(self.task):
            tasks, task = self.schedule.tasks.data, self.task
            subject, begin, end = tasks[task + SUBJECT], tasks[task + BEGIN], tasks[task + END]
            if tasks[task + KIND] == RUNS:
                self.finish(inside, subject)
                if self.in_logs:
                    self.add_runs_in_logs(inside, subject, begin, end)
                else:
                    self.add_runs(self.total_of(subject), begin, end)
            elif tasks[task + KIND] == CYCLE:
                self.sum_cycle(inside, begin, end)
            elif tasks[task + KIND] == STRIPS:
                self.fill_strips(begin, end)
            else:
                while self.finished < self.chart.key.size and 0 <= self.chart.end.data[self.finished] <= subject:
                    self.finish(inside, self.finished)
                    self.finished += 1
            self.task = task + TASK_SIZE
        for state in range(self.finished, self.chart.key.size):
            self.finish(inside, state)
        self.finished = self.chart.key.size
        self.is_busy = False
        return 0

    def total_of(self, state: int) -> float:
        slot = self.strips.slots.data[state + 1]
        return 1 if slot == NONE else self.totals.data[slot]

    def fill_strips(self, begin: int, end: int) -> int:
        self.strip_totals.cover(end)
        for spot in range(begin, end):
            goal = self.strips.goals.data[spot]
            self.strip_totals.data[spot] = 0 if goal == NO_MEMBER else self.total_of(goal)
        return 0

    def finish(self, inside: Floats, state: int) -> int:
        slot, total = self.strips.slots.data[state + 1], self.total_of(state)
        if slot == NONE or not self.in_logs and (total == 0 or SMALLEST_SUM < total < 1 / SMALLEST_SUM):
            inside.data[state] = log(total) if total else -INFINITY_
        elif not self.in_logs:
            self.change_to_logs(inside)
        elif total != 1:
            inside.data[state] += log(total)
            self.totals.data[slot] = 1
        return 0

    def change_to_logs(self, inside: Floats) -> int:
        self.in_logs = True
        for state in range(inside.size):
            total = self.total_of(state)
            inside.data[state] = log(total) if total else -INFINITY_
        for slot in range(self.totals.size):
            self.totals.data[slot] = 1
        return 0

    def add_runs(self, phrase_total: float, run: int, end: int) -> int:
        runs, strips = self.chart.runs.data, self.strips.records.data
        totals, strip_totals = self.totals.data, self.strip_totals.data
        while run < end:
            step, strip = layout.run_step(runs, run), STRIP_SIZE * (layout.run_bundle(runs, run) + 1)
            if not self.circles.data[step]:
                factor = self.factors.data[step] * phrase_total
                slot, spot = layout.run_row(runs, run) + strips[strip + LOWEST], strips[strip + SPOT]
                for index in range(strips[strip + WIDTH]):
                    totals[slot + index] += factor * strip_totals[spot + index]
            run += RUN_SIZE
        return 0

    def add_runs_in_logs(self, inside: Floats, phrase: int, run: int, end: int) -> int:
        runs, strips, goals = self.chart.runs.data, self.strips.records.data, self.strips.goals.data
        targets, largest, totals = self.chart.targets.data, inside.data, self.totals.data
        while run < end:
            step, strip = layout.run_step(runs, run), STRIP_SIZE * (layout.run_bundle(runs, run) + 1)
            base = self.step_weight.data[step] + largest[phrase]
            slot, spot = layout.run_row(runs, run) + strips[strip + LOWEST], strips[strip + SPOT]
            for index in range(strips[strip + WIDTH] if base > -INFINITY_ and not self.circles.data[step] else 0):
                left, state = goals[spot + index], targets[slot + index]
                if left == NO_MEMBER:
                    continue
                term = base if left == NONE else base + largest[left]
                gap = term - largest[state]
                # A term need not be the largest to serve as the scale, and changing it seldom is faster.
                if gap < 200:
                    totals[slot + index] += exp(gap)
                elif term > largest[state]:
                    totals[slot + index] = 1 + totals[slot + index] * exp(-gap)
                    largest[state] = term
            run += RUN_SIZE
        return 0

    def index_in_cycle(self, state: int) -> int:
        for index in range(self.in_cycle.size):
            if self.in_cycle.data[index] == state:
                return index
        self.in_cycle.append(state)
        return self.in_cycle.size - 1

    def sum_cycle(self, inside: Floats, begin: int, end: int) -> int:
        self.in_cycle.size = 0
        for index in range(begin, end, 2):
            self.index_in_cycle(self.within.data[index])
        scale = -INFINITY_
        for index in range(self.in_cycle.size):
            self.finish(inside, self.in_cycle.data[index])
            scale = max(scale, inside.data[self.in_cycle.data[index]])
        if scale == -INFINITY_:
            return 0
        self.system.clear(self.in_cycle.size)
        for index in range(begin, end, 4):
            value = exp(self.step_weight.data[self.within.data[index + 3]])
            self.system.add_term(
                self.index_in_cycle(self.within.data[index]), self.index_in_cycle(self.within.data[index + 2]), value
            )
        for index in range(self.in_cycle.size):
            self.system.add_constant(index, exp(inside.data[self.in_cycle.data[index]] - scale))
        converges = scale < INFINITY_ and self.system.solve()
        for index in range(self.in_cycle.size):
            value = self.system.value(index)
            inside.data[self.in_cycle.data[index]] = (
                INFINITY_ if not converges else scale + log(value) if value > 0 else -INFINITY_
            )
            if not self.in_logs:
                slot = self.strips.slot_of(self.in_cycle.data[index])
                self.totals.data[slot] = exp(inside.data[self.in_cycle.data[index]])
        return 0
