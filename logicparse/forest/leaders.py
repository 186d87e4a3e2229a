"""Best derivations by a `Plan`.

The pass over the links keeps only each state's highest weight and the run that gave it, its *leader*.
`Best` is offered the leader's link when a tie, a cycle or a tree needs it, which for most states is never.
"""

from __future__ import annotations

from logicparse.arrays import Ints
from logicparse.forest.best import Best
from logicparse.forest.plan import Plan
from logicparse.layout import CYCLE, FIRST, GIVEN, LAST, NONE, PHRASE, RUNS, STEP, TARGETS


class Leaders:
    def __init__(self, plan: Plan, best: Best) -> None:
        self.plan = plan
        self.chart = self.plan.chart
        self.best = best
        self.leader = self.chart.loan.ints("leader")  # by state; NONE once `Best` has been offered it
        self.stack = Ints()
        self.done = 0

    def find(self) -> int:
        self.plan.extend()
        self.leader.extend_to(self.chart.key.size, NONE)
        tasks = self.plan.tasks.data
        while self.done < self.plan.tasks.size:
            kind, first, end = tasks[self.done], tasks[self.done + 1], tasks[self.done + 2]
            if kind == RUNS:
                self.compare_runs(first, end)
            elif kind == GIVEN:
                self.best.take_as_given(first)
            elif kind == CYCLE:
                for index in range(first, end, 2):
                    self.resolve(self.plan.within.data[index])
                self.best.settle(self.plan.within, first, end)
            self.done += 3
        return 0

    def compare_runs(self, first: int, end: int) -> int:
        runs = self.chart.runs.data
        targets = self.chart.targets.data
        members = self.chart.members.data
        weights = self.best.weight.data
        leader = self.leader.data
        phrase = runs[first + PHRASE]
        for run in range(first, end, 5):
            step = runs[run + STEP]
            if self.plan.circles.data[step]:
                continue
            base = self.chart.relations.step_weight.data[step] + weights[phrase]
            row = runs[run + TARGETS]
            for member in range(runs[run + FIRST], runs[run + LAST], 2):
                left = members[member]
                state = targets[row + members[member + 1]]
                weight = base if left < 0 else base + weights[left]
                if weight < weights[state]:
                    continue
                if weight == weights[state]:
                    self.break_tie(state, left, phrase, step)
                else:
                    leader[state] = run
                    weights[state] = weight
        return 0

    def break_tie(self, state: int, left: int, phrase: int, step: int) -> int:
        self.resolve(state)
        self.resolve(phrase)
        if left >= 0:
            self.resolve(left)
        self.best.offer(state, left, phrase, step, 0)
        return 0

    def resolve(self, top: int) -> int:
        """Give `Best` the state's leading link, and those below it."""
        runs = self.chart.runs.data
        members = self.chart.members.data
        leader = self.leader.data
        self.stack.size = 0
        self.stack.append(top)
        while leader[top] != NONE:
            state = self.stack.data[self.stack.size - 1]
            run = leader[state]
            member = runs[run + FIRST]
            while self.chart.targets.data[runs[run + TARGETS] + members[member + 1]] != state:
                member += 2
            left, phrase = members[member], runs[run + PHRASE]
            if leader[phrase] != NONE:
                self.stack.append(phrase)
            elif left >= 0 and leader[left] != NONE:
                self.stack.append(left)
            else:
                self.best.replace(state, left, phrase, runs[run + STEP])
                leader[state] = NONE
                self.stack.size -= 1
        return 0
