"""An order in which to pass weights over links as they were written, without filing them first.

It is known in advance on a line, with no empty phrases or arguments. Then a phrase depends only on
shorter ones, and on those of its own span through unit rules. So the runs of a column are taken by the
width of their phrase, and then by the rank of its category.
"""

from __future__ import annotations

from logicparse.chart import layout
from logicparse.chart.controller import Chart
from logicparse.chart.layout import COLUMN, CYCLE, RUN_SIZE, RUNS, STRIPS
from logicparse.compiler.codes import NONE
from logicparse.support.arrays import Ints
from logicparse.weights.strips import Strips


class Schedule:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.category_rank, self.circles = chart.transitions.program.unit_order
        self.strips = Strips(chart)
        self.tasks = self.chart.loan.ints("tasks")
        self.within = self.chart.loan.ints("circling")  # links that stay in a unit cycle: state, left, right and step
        self.runs_done = self.tasks_done = 0
        self.spots_done = self.strips.goals.size
        # The column in hand. Pairs, by phrase: where its runs begin, and where those in `circling` begin.
        self.phrases = Ints()
        self.circling = Ints()
        self.group = Ints()

    def has_task(self, task: int) -> bool:
        """A column is scheduled when a pass comes to it, which then finds its runs in the processor's cache."""
        if task == self.tasks_done and self.runs_done < self.chart.runs.size:
            self.add_column()
        return task < self.tasks_done

    def add_column(self) -> int:
        self.tasks.size = self.tasks_done  # in case of an interrupt
        runs, run = self.chart.runs.data, self.runs_done
        end = self.chart.end.data[layout.run_phrase(runs, run)]
        self.phrases.size = self.circling.size = 0
        while run < self.chart.runs.size and self.chart.end.data[layout.run_phrase(runs, run)] == end:
            phrase = layout.run_phrase(runs, run)
            self.phrases.append(run)
            self.phrases.append(self.circling.size)
            while run < self.chart.runs.size and layout.run_phrase(runs, run) == phrase:
                if self.circles.data[layout.run_step(runs, run)]:
                    self.circling.append(run)
                run += RUN_SIZE
        self.phrases.append(run)
        self.phrases.append(self.circling.size)
        spots = self.strips.extend_strips(end - 1)  # not sooner: a beam prunes a column after it is weighed
        self.add(STRIPS, NONE, self.spots_done, spots)
        self.add_phrases(end)
        self.add(COLUMN, end, NONE, NONE)
        self.runs_done, self.tasks_done, self.spots_done = run, self.tasks.size, spots
        return 0

    def phrase_at(self, index: int) -> int:
        return layout.run_phrase(self.chart.runs.data, self.phrases.data[2 * index])

    def rank_of(self, phrase: int) -> int:
        label = self.chart.label_of(phrase)
        return 0 if self.chart.transitions.label_symbol.data[label] < 0 else self.category_rank.data[label] + 1

    def add_phrases(self, end: int) -> int:
        count = self.phrases.size // 2 - 1
        keys = []
        for index in range(count):
            phrase = self.phrase_at(index)
            turn = (end - self.chart.start.data[phrase]) * (self.category_rank.size + 1) + self.rank_of(phrase)
            keys.append(turn * count + index)
        keys.sort()
        self.group.size = turn = 0
        for key in keys:
            if key >= (turn + 1) * count:
                self.add_group()
                turn = key // count
            self.group.append(key - turn * count)
        return self.add_group()

    def add_group(self) -> int:
        """Phrases of one span and rank: first the cycle that they may be in, and then the runs of each."""
        begin = self.within.size
        for member in range(self.group.size):
            self.note_circling(self.group.data[member])
        if self.within.size > begin:
            self.add(CYCLE, NONE, begin, self.within.size)
        for member in range(self.group.size):
            index = self.group.data[member]
            self.add(RUNS, self.phrase_at(index), self.phrases.data[2 * index], self.phrases.data[2 * index + 2])
        self.group.size = 0
        return 0

    def note_circling(self, index: int) -> int:
        for entry in range(self.phrases.data[2 * index + 1], self.phrases.data[2 * index + 3]):
            run = self.circling.data[entry]
            self.within.append(self.chart.targets.data[layout.run_row(self.chart.runs.data, run)])
            self.within.append(NONE)
            self.within.append(self.phrase_at(index))
            self.within.append(layout.run_step(self.chart.runs.data, run))
        return 0

    def add(self, kind: int, subject: int, begin: int, end: int) -> int:
        self.tasks.append(kind)
        self.tasks.append(subject)
        self.tasks.append(begin)
        return self.tasks.append(end)
