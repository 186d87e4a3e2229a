"""An order in which to pass weights over links as they were written, without filing them first.

It is known in advance on a line, with no empty phrases or arguments. Then a phrase depends only on
shorter ones, and on those of its own span through unit rules. So the runs of a column are taken by the
width of their phrase, and then by the rank of its category.
"""

from __future__ import annotations

from logicparse.chart import layout
from logicparse.chart.controller import Chart
from logicparse.chart.layout import COLUMN, CYCLE, GIVEN, RUNS
from logicparse.compiler.codes import NONE
from logicparse.support.arrays import Ints


class Schedule:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.category_rank, self.circles = chart.transitions.program.unit_order
        self.tasks = self.chart.loan.ints("tasks")  # triples: a kind, and where its runs or its links `within` begin and end
        self.within = self.chart.loan.ints("circling")  # links that stay in a unit cycle: state, left, right and step
        self.scheduled = self.tasks_scheduled = self.within_scheduled = 0
        # The column in hand. Pairs, by phrase: where its runs begin, and where those in `circling` begin.
        self.phrases = Ints()
        self.circling = Ints()
        self.group = Ints()

    def extend(self) -> int:
        """Schedule the columns that the chart has gained."""
        self.tasks.size, self.within.size = self.tasks_scheduled, self.within_scheduled  # in case of an interrupt
        runs = self.chart.runs.data
        run = self.scheduled
        while run < self.chart.runs.size:
            end = self.chart.end.data[layout.run_phrase(runs, run)]
            self.phrases.size = self.circling.size = 0
            while run < self.chart.runs.size and self.chart.end.data[layout.run_phrase(runs, run)] == end:
                phrase = layout.run_phrase(runs, run)
                self.phrases.append(run)
                self.phrases.append(self.circling.size)
                while run < self.chart.runs.size and layout.run_phrase(runs, run) == phrase:
                    if self.circles.data[layout.run_step(runs, run)]:
                        self.circling.append(run)
                    run += layout.RUN_SIZE
            self.phrases.append(run)
            self.phrases.append(self.circling.size)
            self.schedule_column(end)
        self.scheduled, self.tasks_scheduled, self.within_scheduled = run, self.tasks.size, self.within.size
        return 0

    def rank_of(self, phrase: int) -> int:
        if self.chart.transitions.label_symbol.data[~self.chart.key.data[phrase]] < 0:
            return 0
        return self.category_rank.data[~self.chart.key.data[phrase]] + 1

    def schedule_column(self, end: int) -> int:
        count = self.phrases.size // 2 - 1
        keys = []
        for index in range(count):
            phrase = layout.run_phrase(self.chart.runs.data, self.phrases.data[2 * index])
            turn = (end - self.chart.start.data[phrase]) * (self.category_rank.size + 1) + self.rank_of(phrase)
            keys.append(turn * count + index)
        keys.sort()
        self.group.size = turn = 0
        for key in keys:
            if key >= (turn + 1) * count:
                self.schedule_group()
                turn = key // count
            self.group.append(key - turn * count)
        self.schedule_group()
        return self.add(COLUMN, end, 0)

    def schedule_group(self) -> int:
        """Phrases of one span and rank: first the cycle that they may be in, and then the runs of each."""
        begin = self.within.size
        for member in range(self.group.size):
            self.note_circling(self.group.data[member])
        if self.within.size > begin:
            self.add(CYCLE, begin, self.within.size)
        for member in range(self.group.size):
            index = self.group.data[member]
            phrase = layout.run_phrase(self.chart.runs.data, self.phrases.data[2 * index])
            if self.rank_of(phrase) == 0:
                self.add(GIVEN, phrase, 0)
            self.add(RUNS, self.phrases.data[2 * index], self.phrases.data[2 * index + 2])
        self.group.size = 0
        return 0

    def note_circling(self, index: int) -> int:
        for entry in range(self.phrases.data[2 * index + 1], self.phrases.data[2 * index + 3]):
            run = self.circling.data[entry]
            self.within.append(self.chart.targets.data[layout.run_row(self.chart.runs.data, run)])
            self.within.append(NONE)
            self.within.append(layout.run_phrase(self.chart.runs.data, run))
            self.within.append(layout.run_step(self.chart.runs.data, run))
        return 0

    def add(self, kind: int, first: int, second: int) -> int:
        self.tasks.append(kind)
        self.tasks.append(first)
        return self.tasks.append(second)
