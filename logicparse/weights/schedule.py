"""An order in which to pass weights over links as they were written, without filing them first.

It is known in advance on a line, with no empty phrases or arguments. Then a phrase depends only on
shorter ones, and on those of its own span through unit rules. So the runs of a column are taken by the
width of their phrase, and then by the rank of its category.
"""

from __future__ import annotations

from logicparse.chart import layout
from logicparse.chart.controller import Chart
from logicparse.chart.layout import BEGIN, COLUMN, CYCLE, END, KIND, RUN_SIZE, RUNS, STRIPS, SUBJECT, TASK_SIZE
from logicparse.compiler.codes import NONE
from logicparse.support.arrays import Ints
from logicparse.support.sorting import CountingSort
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
        self.widths, self.ranks = Ints(), Ints()  # by phrase
        self.order = Ints()  # of the phrases
        self.sorter = CountingSort()

    def has_task(self, task: int) -> bool:
        """A column is scheduled when a pass comes to it, which then finds its runs in the processor's cache."""
        if task == self.tasks_done and self.runs_done < self.chart.runs.size:
            self.add_column()
        return task < self.tasks_done

    def add_column(self) -> int:
        self.tasks.size = self.tasks_done  # in case of an interrupt
        end = self.chart.end.data[layout.run_phrase(self.chart.runs.data, self.runs_done)]
        run = self.list_phrases(end)
        spots = self.strips.extend_strips(end - 1)  # not sooner: a beam prunes a column after it is weighed
        self.add(STRIPS, NONE, self.spots_done, spots)
        self.add_phrases(end)
        self.add(COLUMN, end, NONE, NONE)
        self.runs_done, self.tasks_done, self.spots_done = run, self.tasks.size, spots
        return 0

    def list_phrases(self, end: int) -> int:
        """Those of the column in hand. Gives the run after its last."""
        runs, run, last, circles = self.chart.runs.data, self.runs_done, self.chart.runs.size, self.circles.data
        self.phrases.size = self.circling.size = 0
        while True:
            self.phrases.append(run)
            self.phrases.append(self.circling.size)
            if run == last or self.chart.end.data[layout.run_phrase(runs, run)] != end:
                return run
            phrase = layout.run_phrase(runs, run)
            while run < last and layout.run_phrase(runs, run) == phrase:
                if circles[layout.run_step(runs, run)]:
                    self.circling.append(run)
                run += RUN_SIZE

    def phrase_at(self, index: int) -> int:
        return layout.run_phrase(self.chart.runs.data, self.phrases.data[2 * index])

    def rank_of(self, phrase: int) -> int:
        label = ~self.chart.key.data[phrase]
        return 0 if self.chart.transitions.label_symbol.data[label] < 0 else self.category_rank.data[label] + 1

    def add_phrases(self, end: int) -> int:
        count = self.phrases.size // 2 - 1
        self.order.size = 0
        self.order.cover(count)
        self.widths.cover(count)
        self.ranks.cover(count)
        order, widths, ranks = self.order.data, self.widths.data, self.ranks.data
        for index in range(count):
            phrase = self.phrase_at(index)
            order[index], widths[index], ranks[index] = index, end - self.chart.start.data[phrase], self.rank_of(phrase)
        self.sorter.sort(self.order, self.ranks)
        self.sorter.sort(self.order, self.widths)
        first = 0
        for at in range(1, count + 1):
            if at == count or widths[order[at]] != widths[order[first]] or ranks[order[at]] != ranks[order[first]]:
                self.add_group(first, at)
                first = at
        return 0

    def add_group(self, first: int, after: int) -> int:
        """Phrases of one span and rank: first the cycle that they may be in, and then the runs of each."""
        begin = self.within.size
        for at in range(first, after):
            self.note_circling(self.order.data[at])
        if self.within.size > begin:
            self.add(CYCLE, NONE, begin, self.within.size)
        for at in range(first, after):
            index = self.order.data[at]
            self.add(RUNS, self.phrase_at(index), self.phrases.data[2 * index], self.phrases.data[2 * index + 2])
        return 0

    def note_circling(self, index: int) -> int:
        for entry in range(self.phrases.data[2 * index + 1], self.phrases.data[2 * index + 3]):
            run, at = self.circling.data[entry], self.within.size
            self.within.cover(at + 4)
            runs, within = self.chart.runs.data, self.within.data
            within[at], within[at + 1] = self.chart.targets.data[layout.run_row(runs, run)], NONE
            within[at + 2], within[at + 3] = layout.run_phrase(runs, run), layout.run_step(runs, run)
        return 0

    def add(self, kind: int, subject: int, begin: int, end: int) -> int:
        task = self.tasks.size
        self.tasks.cover(task + TASK_SIZE)
        tasks = self.tasks.data
        tasks[task + KIND], tasks[task + SUBJECT], tasks[task + BEGIN], tasks[task + END] = kind, subject, begin, end
        return 0
