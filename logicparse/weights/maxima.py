"""Each state's highest weight, by a `Schedule`, and the links that attain it.

The pass does not note which link won: `best_links` finds that out for the few states that need it.
"""

from __future__ import annotations

import math

from logicparse.chart import layout
from logicparse.chart.layout import (
    BEGIN,
    COLUMN,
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
from logicparse.support.arrays import Ints
from logicparse.weights.schedule import Schedule
from logicparse.weights.viterbi import MARGIN, gainful_cycle

INFINITY_ = math.inf


class Maxima:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.chart, self.strips = self.schedule.chart, self.schedule.strips
        self.weights = self.chart.loan.floats("slot_weights")
        self.strip_weights = self.chart.loan.floats("strip_weights")
        self.strip_weights.append(0)  # for runs with no goal on the left
        self.first_task = Ints()  # by position
        self.task = self.column = 0  # the next, and the first of its column

    def find(self) -> int:
        """Go on over the columns that the chart has gained. To do a task twice, after an interrupt, is harmless."""
        self.strips.extend_slots()
        self.weights.extend_to(self.chart.targets.size, -INFINITY_)
        while self.schedule.has_task(self.task):
            tasks, task = self.schedule.tasks.data, self.task
            if tasks[task + KIND] == RUNS:
                self.raise_rows(self.weight_of(tasks[task + SUBJECT]), tasks[task + BEGIN], tasks[task + END])
            elif tasks[task + KIND] == CYCLE:
                self.raise_cycle(tasks[task + BEGIN], tasks[task + END])
            elif tasks[task + KIND] == STRIPS:
                self.fill_strips(tasks[task + BEGIN], tasks[task + END])
            else:
                self.first_task.extend_to(tasks[task + SUBJECT] + 1, self.column)
                self.column = task + TASK_SIZE
            self.task = task + TASK_SIZE
        return 0

    def weight_of(self, state: int) -> float:
        slot = self.strips.slots.data[state + 1]
        return 0 if slot == NONE else self.weights.data[slot]

    def fill_strips(self, begin: int, end: int) -> int:
        self.strip_weights.cover(end)
        for spot in range(begin, end):
            goal = self.strips.goals.data[spot]
            self.strip_weights.data[spot] = -INFINITY_ if goal == NO_MEMBER else self.weight_of(goal)
        return 0

    def raise_rows(self, phrase_weight: float, run: int, end: int) -> int:
        """Take the runs of one phrase."""
        runs, strips = self.chart.runs.data, self.strips.records.data
        weights, strip_weights = self.weights.data, self.strip_weights.data
        step_weights, circles = self.chart.transitions.step_weight.data, self.schedule.circles.data
        while run < end:
            step, strip = layout.run_step(runs, run), STRIP_SIZE * (layout.run_bundle(runs, run) + 1)
            if not circles[step]:
                base = step_weights[step] + phrase_weight
                slot, spot = layout.run_row(runs, run) + strips[strip + LOWEST], strips[strip + SPOT]
                for index in range(strips[strip + WIDTH]):
                    weights[slot + index] = max(weights[slot + index], base + strip_weights[spot + index])
            run += RUN_SIZE
        return 0

    def raise_cycle(self, begin: int, end: int) -> int:
        """Go over a unit cycle's links until none gains."""
        within, step_weights = self.schedule.within.data, self.chart.transitions.step_weight.data
        margin = MARGIN
        for _ in range((end - begin) // 2 + 3):
            changed = False
            for index in range(begin, end, 4):
                weight = step_weights[within[index + 3]] + self.weight_of(within[index + 2])
                if weight > self.weight_of(within[index]) + margin:
                    self.weights.data[self.strips.slot_of(within[index])] = weight
                    changed = True
            if not changed:
                return 0
        raise gainful_cycle(self.chart.transitions, self.schedule.within, begin, end)

    def best_links(self, state: int, found: Ints) -> int:
        """Add each link that gives the state its weight, as (state, left, right, step), in the order scheduled."""
        slot, start, end = self.strips.slot_of(state), self.chart.start_of(state), self.chart.end_of(state)
        runs, tasks = self.chart.runs.data, self.schedule.tasks.data
        task = 0 if end == NONE else self.first_task.data[end]  # a forest's top is in no column
        while slot != NONE and task < self.task and (tasks[task + KIND] != COLUMN or end == NONE):
            if tasks[task + KIND] == RUNS:
                phrase, last = tasks[task + SUBJECT], tasks[task + END] - RUN_SIZE
                if self.chart.start.data[phrase] < start:
                    break
                if layout.run_row(runs, last) >= slot if end == NONE else self.may_end_with(state, phrase):
                    self.best_among(phrase, tasks[task + BEGIN], tasks[task + END], state, found)
            task += TASK_SIZE
        return 0

    def may_end_with(self, state: int, phrase: int) -> bool:
        """A goal's item says which symbol it took last."""
        key, transitions = self.chart.key.data, self.chart.transitions
        return key[state] < 0 or transitions.trie.symbol_of(key[state]) == transitions.label_symbol.data[~key[phrase]]

    def best_among(self, phrase: int, run: int, end: int, state: int, found: Ints) -> int:
        runs, strips = self.chart.runs.data, self.strips.records.data
        slot, start = self.strips.slots.data[state + 1], self.chart.start.data[state]
        while run < end:
            row = layout.run_row(runs, run)
            if row == slot - start or row == slot:  # a run that opens a rule names its one slot
                step, strip = layout.run_step(runs, run), STRIP_SIZE * (layout.run_bundle(runs, run) + 1)
                index, spot = slot - row - strips[strip + LOWEST], strips[strip + SPOT]
                if 0 <= index < strips[strip + WIDTH] and self.strips.goals.data[spot + index] != NO_MEMBER:
                    base = self.chart.transitions.step_weight.data[step] + self.weight_of(phrase)
                    if base + self.strip_weights.data[spot + index] >= self.weights.data[slot]:
                        found.append(state)
                        found.append(self.strips.goals.data[spot + index])
                        found.append(phrase)
                        found.append(step)
            run += RUN_SIZE
        return 0
