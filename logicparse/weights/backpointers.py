"""Viterbi derivations of the states that are asked about, once `Maxima` has the highest weight of all.

Only the links that attain a state's weight are offered to `Viterbi`, which settles ties and keeps the winner, the
state's *backpointer*. Most states are in no best tree, and are never looked at.
"""

from __future__ import annotations

from logicparse.limits import Clock
from logicparse.support.arrays import Ints
from logicparse.weights.maxima import Maxima
from logicparse.weights.schedule import Schedule
from logicparse.weights.viterbi import Viterbi


class Backpointers:
    def __init__(self, schedule: Schedule, viterbi: Viterbi) -> None:
        self.maxima = Maxima(schedule)
        self.chart, self.circles = self.maxima.chart, self.maxima.schedule.circles
        self.viterbi = viterbi
        self.is_resolved = self.chart.loan.ints("is_resolved")  # by state
        self.stack = Ints()
        self.group = Ints()  # the state in hand, and those that its best links reach within a unit cycle
        self.links, self.within = Ints(), Ints()  # the group's best links; those of them that stay in it

    def find(self) -> int:
        self.maxima.find()
        self.viterbi.cover(self.chart.key.size)
        return self.is_resolved.extend_to(self.chart.key.size, 0)

    def resolve(self, top: int) -> int:
        """Give `Viterbi` the state's best derivation. `find` must have seen the state."""
        if self.is_resolved.data[top]:
            return 0
        clock = Clock(self.chart.transitions.program.limits)
        self.stack.size = turns = 0
        self.stack.append(top)
        while self.stack.size:
            turns += 1
            if turns % 1024 == 0:
                clock.check()
            state, height = self.stack.data[self.stack.size - 1], self.stack.size
            if not self.is_resolved.data[state]:
                self.take_group(state)
                if self.stack.size > height:
                    continue
                self.offer_links()
            self.stack.size -= 1
        return 0

    def take_group(self, top: int) -> int:
        """List the group and its links, and stack the parts that must be resolved before it."""
        self.group.size = self.links.size = 0
        self.group.append(top)
        member = link = 0
        while member < self.group.size:
            self.maxima.best_links(self.group.data[member], self.links)
            member += 1
            while link < self.links.size:
                left, right, step = self.links.data[link + 1], self.links.data[link + 2], self.links.data[link + 3]
                if left >= 0 and not self.is_resolved.data[left]:
                    self.stack.append(left)
                if not self.is_resolved.data[right]:
                    if not self.circles.data[step]:
                        self.stack.append(right)
                    elif right not in self.group.store[: self.group.size]:
                        self.group.append(right)
                link += 4
        return 0

    def offer_links(self) -> int:
        for member in range(self.group.size):
            self.viterbi.forget(self.group.data[member])
        if not self.links.size:
            self.viterbi.take_as_given(self.group.data[0], 0, 0, 1)
        self.within.size = 0
        links = self.links.data
        for link in range(0, self.links.size, 4):
            if self.circles.data[links[link + 3]]:
                for field in range(link, link + 4):
                    self.within.append(links[field])
            else:
                self.viterbi.offer(links[link], links[link + 1], links[link + 2], links[link + 3], 0)
        self.viterbi.settle(self.within, 0, self.within.size)
        for member in range(self.group.size):
            self.is_resolved.data[self.group.data[member]] = 1
        return 0
