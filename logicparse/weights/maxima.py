"""Each state's highest weight, by a `Schedule`, and the links that attain it.

Weights are laid out as the chart's rows are, by start. So is a copy for each bundle, its *strip*. A run then raises a
stretch of one row to a strip plus a constant, in a loop with no branch, which a C compiler makes into vector
instructions. The pass does not note which link won: `best_links` finds that out for the few states that need it.
"""

from __future__ import annotations

import math

from logicparse.chart import layout
from logicparse.chart.layout import COLUMN, CYCLE, RUNS
from logicparse.compiler.codes import NONE
from logicparse.support.arrays import Ints
from logicparse.weights.schedule import Schedule
from logicparse.weights.viterbi import MARGIN, gainful_cycle

INFINITY_ = math.inf
# A strip: its lowest start, how many starts it covers, and where its goals and their weights begin.
STRIP_SIZE = 3
LOWEST, WIDTH, PLACE = 0, 1, 2
NO_MEMBER = -2  # in place of a goal, at a start that the bundle lacks


class Maxima:
    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.chart = self.schedule.chart
        loan = self.chart.loan
        self.slot = loan.ints("slot")  # by state + 1: its place in a row, or NONE for a word
        self.weight = loan.floats("slot_weight")
        self.strips = loan.ints("strips")  # by bundle + 1; the first is for runs that have no goal on the left
        self.strip_goal, self.strip_weight = loan.ints("strip_goal"), loan.floats("strip_weight")
        self.first_task = Ints()  # by position
        self.tasks_done = 0
        self.is_busy = False

    def find(self) -> int:
        """Go on over the columns that the chart has gained."""
        self.schedule.extend()
        if self.is_busy:  # it was interrupted
            self.weight.size = self.strips.size = self.strip_goal.size = self.strip_weight.size = self.tasks_done = 0
        self.is_busy = True
        self.make_room()
        tasks, column = self.schedule.tasks.data, self.tasks_done
        while self.tasks_done < self.schedule.tasks.size:
            kind, first, end = tasks[self.tasks_done], tasks[self.tasks_done + 1], tasks[self.tasks_done + 2]
            if kind == RUNS:
                self.raise_rows(first, end)
            elif kind == CYCLE:
                self.raise_cycle(first, end)
            elif kind == COLUMN:
                self.add_strips(first)
                self.first_task.extend_to(first + 1, column)
                column = self.tasks_done + 3
            self.tasks_done += 3
        self.is_busy = False
        return 0

    def make_room(self) -> int:
        self.slot.extend_to(self.chart.key.size + 1, NONE)
        slots, targets = self.slot.data, self.chart.targets.data
        for slot in range(self.weight.size, self.chart.targets.size):
            slots[targets[slot] + 1] = slot
        self.weight.extend_to(self.chart.targets.size, -INFINITY_)
        if not self.strips.size:
            self.add_strip(0, layout.MEMBER_SIZE)
        return 0

    def weight_of(self, state: int) -> float:
        slot = self.slot.data[state + 1]
        return 0 if state == NONE or slot == NONE else self.weight.data[slot]

    def add_strips(self, position: int) -> int:
        """For the bundles that end up to this position."""
        extents = self.chart.extents.data
        for bundle in range(self.strips.size // STRIP_SIZE - 1, self.chart.bundle_count):
            first = layout.bundle_first(extents, bundle)
            if self.chart.end.data[layout.member_goal(self.chart.members.data, first)] > position:
                break
            self.add_strip(first, layout.bundle_last(extents, bundle))
        return 0

    def add_strip(self, first: int, last: int) -> int:
        members = self.chart.members.data
        lowest = highest = layout.member_start(members, first)
        for index in range(first // layout.MEMBER_SIZE, last // layout.MEMBER_SIZE):
            start = layout.member_start(members, layout.MEMBER_SIZE * index)
            lowest, highest = min(lowest, start), max(highest, start)
        place, width = self.strip_goal.size, highest - lowest + 1
        self.strips.append(lowest)
        self.strips.append(width)
        self.strips.append(place)
        self.strip_goal.extend_to(place + width, NO_MEMBER)
        self.strip_weight.extend_to(place + width, -INFINITY_)
        for index in range(first // layout.MEMBER_SIZE, last // layout.MEMBER_SIZE):
            goal = layout.member_goal(members, layout.MEMBER_SIZE * index)
            at = place + layout.member_start(members, layout.MEMBER_SIZE * index) - lowest
            self.strip_goal.data[at], self.strip_weight.data[at] = goal, self.weight_of(goal)
        return 0

    def raise_rows(self, run: int, end: int) -> int:
        """Take the runs of one phrase."""
        runs, strips = self.chart.runs.data, self.strips.data
        weights, strip_weights = self.weight.data, self.strip_weight.data
        step_weights, circles = self.chart.transitions.step_weight.data, self.schedule.circles.data
        phrase_weight = self.weight_of(layout.run_phrase(runs, run))
        while run < end:
            step, row = layout.run_step(runs, run), layout.run_row(runs, run)
            if not circles[step]:
                strip = STRIP_SIZE * (layout.run_bundle(runs, run) + 1)
                base = step_weights[step] + phrase_weight
                slot, place = row + strips[strip + LOWEST], strips[strip + PLACE]
                for index in range(strips[strip + WIDTH]):
                    weights[slot + index] = max(weights[slot + index], base + strip_weights[place + index])
            run += layout.RUN_SIZE
        return 0

    def raise_cycle(self, begin: int, end: int) -> int:
        """Go over a unit cycle's links until none gains."""
        within, step_weights = self.schedule.within.data, self.chart.transitions.step_weight.data
        for _ in range((end - begin) // 2 + 3):
            changed = False
            for index in range(begin, end, 4):
                weight = step_weights[within[index + 3]] + self.weight_of(within[index + 2])
                if weight > self.weight_of(within[index]) + MARGIN:
                    self.weight.data[self.slot.data[within[index] + 1]] = weight
                    changed = True
            if not changed:
                return 0
        raise gainful_cycle(self.chart.transitions, self.schedule.within, begin, end)

    def best_links(self, state: int, found: Ints) -> int:
        """Add each link that gives the state its weight, as (state, left, right, step), in the order scheduled."""
        slot, start, end = self.slot.data[state + 1], self.chart.start.data[state], self.chart.end.data[state]
        runs, tasks = self.chart.runs.data, self.schedule.tasks.data
        task = 0 if end == NONE else self.first_task.data[end]  # a forest's top is in no column
        while slot != NONE and task < self.schedule.tasks.size and (tasks[task] != COLUMN or end == NONE):
            if tasks[task] == RUNS:
                first, last = tasks[task + 1], tasks[task + 2]
                if self.chart.start.data[layout.run_phrase(runs, first)] < start:
                    break
                if end != NONE or layout.run_row(runs, last - layout.RUN_SIZE) >= slot:
                    self.best_among(first, last, state, found)
            task += 3
        return 0

    def best_among(self, run: int, end: int, state: int, found: Ints) -> int:
        runs, strips = self.chart.runs.data, self.strips.data
        slot, start = self.slot.data[state + 1], self.chart.start.data[state]
        while run < end:
            row = layout.run_row(runs, run)
            if row == slot - start or row == slot:  # a run that opens a rule names its one slot
                strip = STRIP_SIZE * (layout.run_bundle(runs, run) + 1)
                index, place = slot - row - strips[strip + LOWEST], strips[strip + PLACE]
                if 0 <= index < strips[strip + WIDTH] and self.strip_goal.data[place + index] != NO_MEMBER:
                    phrase, step = layout.run_phrase(runs, run), layout.run_step(runs, run)
                    base = self.chart.transitions.step_weight.data[step] + self.weight_of(phrase)
                    if base + self.strip_weight.data[place + index] >= self.weight.data[slot]:
                        found.append(state)
                        found.append(self.strip_goal.data[place + index])
                        found.append(phrase)
                        found.append(step)
            run += layout.RUN_SIZE
        return 0
