"""The states that a forest uses, each after those that it is made from."""

from __future__ import annotations

from logicparse.chart import layout
from logicparse.chart.controller import Chart

UNSEEN = -1


class TopologicalOrder:
    """Tarjan's algorithm, without recursion. The states of a cycle stand together in `sequence`."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        loan = self.chart.loan
        self.rank = loan.ints("rank")  # by state: its index in the sequence; UNSEEN; or -2 - height while it is open
        self.sequence = loan.ints("sequence")
        self.cycle_end = loan.ints("cycle_end")  # by index: where the cycle that begins there ends, or 0
        self.path = loan.ints("path")
        self.opened = loan.ints("opened")
        self.unfolds = True  # sums come out right without, and in linear time for every position's states
        self.unfinished = -1  # while `cover` is at work, how long the sequence was before

    def cover(self, top: int) -> int:
        """Extend the sequence with this state and all below it."""
        self.chart.file_links()
        self.rank.extend_to(self.chart.key.size, UNSEEN)
        if self.unfinished >= 0:
            self.take_back()
        if self.rank.data[top] == UNSEEN:
            self.unfinished = self.sequence.size
            self.search(top)
            self.unfinished = -1
        return 0

    def take_back(self) -> int:
        """Undo a search that was interrupted."""
        for state in range(self.rank.size):
            if not 0 <= self.rank.data[state] < self.unfinished:
                self.rank.data[state] = UNSEEN
        self.sequence.size = self.cycle_end.size = self.unfinished
        self.path.size = self.opened.size = 0
        self.unfinished = -1
        return 0

    def search(self, top: int) -> int:
        state = top
        low = self.open(state)
        link = self.chart.first_link.data[state]
        while True:
            links = self.chart.links.data
            rank = self.rank.data
            unseen = -1
            while link >= 0:
                for side in range(2):
                    child = layout.right_of(links, link) if side else layout.left_of(links, link)
                    mark = 0 if child < 0 else rank[child]
                    if mark == UNSEEN:
                        unseen = child
                    elif mark < 0:
                        low = min(low, -2 - mark)
                if unseen >= 0:
                    break
                link = layout.next_of(links, link)
            if unseen >= 0:
                at = self.path.size
                if at + 3 > self.path.capacity:
                    self.path.reserve(at + 3)
                self.path.data[at], self.path.data[at + 1], self.path.data[at + 2] = state, link, low
                self.path.size = at + 3
                state = unseen
                low = self.open(state)
                link = self.chart.first_link.data[state]
                continue
            height = -2 - rank[state]
            if low >= height:
                self.finish(height, low == height)
                low = height + 1
            if not self.path.size:
                return 0
            self.path.size -= 3
            state = self.path.data[self.path.size]
            link = self.path.data[self.path.size + 1]
            low = min(low, self.path.data[self.path.size + 2])

    def states(self) -> list[int]:
        return self.sequence.store[: self.sequence.size].tolist()

    def open(self, state: int) -> int:
        if self.chart.has_chains and self.unfolds:
            self.chart.unfold(state)
            self.rank.extend_to(self.chart.key.size, UNSEEN)
        self.rank.data[state] = -2 - self.opened.size
        self.opened.append(state)
        return self.opened.size

    def finish(self, height: int, cyclic: bool) -> int:
        begin = self.sequence.size
        end = begin + self.opened.size - height
        if end > self.sequence.capacity or end > self.cycle_end.capacity:
            self.sequence.reserve(end)
            self.cycle_end.reserve(end)
        for index in range(begin, end):
            state = self.opened.data[height + index - begin]
            self.rank.data[state], self.sequence.data[index], self.cycle_end.data[index] = index, state, 0
        self.sequence.size = self.cycle_end.size = end
        self.opened.size = height
        if cyclic:
            self.cycle_end.data[begin] = end
        return 0
