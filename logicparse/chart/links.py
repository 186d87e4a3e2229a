"""The chart's links, *filed* by state from the runs that the controller made, when a reader wants that."""

from __future__ import annotations

from collections.abc import Iterator

from logicparse.chart.layout import (
    BUNDLE_SIZE,
    FIRST,
    GOALS,
    LAST,
    LEFT,
    LINK_SIZE,
    MEMBER_SIZE,
    NEXT,
    PHRASE,
    RIGHT,
    RUN_SIZE,
    START,
    STEP,
    STRETCH_SIZE,
    TARGETS,
)
from logicparse.chart.store import Store
from logicparse.compiler.codes import NONE
from logicparse.compiler.transitions import Transitions

# Rows are given up on a long input if they are nearly empty.
_FREE_SLOTS, _SLOTS_A_STATE = 1 << 20, 16
_FEW_LINKS = 128  # so many lie close together in any order

Link = tuple[int, int, int]


class Links(Store):
    def __init__(self, transitions: Transitions, in_order: bool) -> None:
        Store.__init__(self, transitions, in_order)
        self.filed = 0  # the runs before this are in `links`
        self.links = self.loan.ints("links")
        self.first_link = self.loan.ints("first_link")
        self.unfiled = self.loan.ints("unfiled")
        self.is_filing = False

    def begin_column(self, position: int) -> int:
        """No more states will end before this position."""
        if self.has_rows and self.row_slots > _FREE_SLOTS + _SLOTS_A_STATE * self.key.size:
            self.file_links()
            self.has_rows = self.keeps_runs = False
        if not self.keeps_runs:
            self.file_links()
            self.targets.size = self.runs.size = self.filed = 0
        self.known.forget_below(self.key.size)
        self.bundles.forget_below(self.bundle_count)
        self.row_width = position + 1
        self.transitions.row_epoch = self.transitions.row_epoch % 0x7FFFFFF0 + 1
        return 0

    def add_unfolded(self, key: int, start: int, end: int) -> int:
        """A state that is made for a reader, and is not put on the agenda."""
        self.first_link.extend_to(self.key.size + 1, NONE)
        state = self.add_state(key, start, end)
        self.next_state, self.extra_states = state + 1, self.extra_states + 1
        return state

    def add_link(self, state: int, left: int, right: int, step: int) -> int:
        """File a link at once, with no run."""
        self.first_link.extend_to(self.key.size, NONE)
        link = self.links.size
        self.links.extend_to(link + LINK_SIZE, NONE)
        self.links.data[link + LEFT], self.links.data[link + RIGHT], self.links.data[link + STEP] = left, right, step
        self.links.data[link + NEXT] = self.first_link.data[state]
        self.first_link.data[state] = link
        return 0

    def drop_link(self, state: int, link: int) -> int:
        before = self.first_link.data[state]
        if before == link:
            self.first_link.data[state] = self.links.data[link + NEXT]
            return 0
        while self.links.data[before + NEXT] != link:
            before = self.links.data[before + NEXT]
        self.links.data[before + NEXT] = self.links.data[link + NEXT]
        return 0

    def bound_of(self, run: int, which: int) -> int:
        """The run's FIRST member, or where its LAST ends."""
        goals = self.runs.data[run + GOALS]
        return self.stretches.data[~goals + which] if goals < 0 else self.extents.data[BUNDLE_SIZE * goals + which]

    def target_of(self, run: int, first: int, member: int) -> int:
        offset = self.members.data[member + START] if self.has_rows else (member - first) >> 1
        return self.targets.data[self.runs.data[run + TARGETS] + offset]

    def file_links(self) -> int:
        """List the new links by state, the newest first. Unless they are few, those of each state lie side by side."""
        if self.is_filing and self.keeps_runs:  # it was interrupted
            self.filed = self.links.size = self.first_link.size = self.unfiled.size = 0
        self.first_link.extend_to(self.key.size, NONE)
        if self.filed == self.runs.size:
            return 0
        are_few = self.make_room_for_links() < _FEW_LINKS
        self.is_filing = True
        runs, links, first_link, unfiled = self.runs.data, self.links.data, self.first_link.data, self.unfiled.data
        run = self.runs.size if are_few else self.filed
        while run < self.runs.size:
            first = self.bound_of(run, FIRST)
            for member in range(first, self.bound_of(run, LAST), 2):
                unfiled[self.target_of(run, first, member)] += 1
            run += RUN_SIZE
        run = self.filed
        while run < self.runs.size:
            first = self.bound_of(run, FIRST)
            for member in range(first, self.bound_of(run, LAST), 2):
                state = self.target_of(run, first, member)
                if are_few:
                    link = self.links.size
                    self.links.size += LINK_SIZE
                elif unfiled[state]:
                    self.links.size += LINK_SIZE * unfiled[state]
                    unfiled[state] = 0
                    link = self.links.size - LINK_SIZE
                else:
                    link = first_link[state] - LINK_SIZE
                links[link + LEFT] = self.members.data[member]
                links[link + RIGHT] = runs[run + PHRASE]
                links[link + STEP] = runs[run + STEP]
                links[link + NEXT] = first_link[state]
                first_link[state] = link
            run += RUN_SIZE
        if not self.keeps_runs:
            self.runs.size, self.stretches.size = 0, STRETCH_SIZE
        if not self.has_rows:
            self.targets.size = 0
        self.filed = self.runs.size
        self.is_filing = False
        return 0

    def make_room_for_links(self) -> int:
        """Gives how many are to be filed."""
        size = self.links.size
        run = self.filed
        while run < self.runs.size:
            size += 2 * (self.bound_of(run, LAST) - self.bound_of(run, FIRST))
            run += RUN_SIZE
        if self.keeps_runs and size // 8 > self.transitions.program.limits.chart_size:
            hint = "the best tree and the probability need no such list, and a beam shortens it"
            raise self.transitions.program.limits.error("chart_size", "a list of all the chart's links", hint=hint)
        self.unfiled.extend_to(self.key.size, 0)
        self.links.reserve(size)
        return (size - self.links.size) // LINK_SIZE

    # What readers outside chart/ may ask of links.

    def link_count(self) -> int:
        """Roughly."""
        unfiled = range(self.filed, self.runs.size, RUN_SIZE)
        sample = unfiled[:: len(unfiled) // 1000 + 1]
        members = sum([self.bound_of(run, LAST) - self.bound_of(run, FIRST) for run in sample]) // MEMBER_SIZE
        return self.links.size // LINK_SIZE + members * len(unfiled) // max(len(sample), 1)

    def has_links(self, state: int) -> bool:
        return state >= 0 and self.first_link.data[state] >= 0

    def links_of(self, state: int) -> Iterator[Link]:
        """Each link of the state, newest first: its left goal, right phrase and step."""
        self.file_links()
        links, link = self.links.store, self.first_link.store[state]
        while link >= 0:
            yield links[link + LEFT], links[link + RIGHT], links[link + STEP]
            link = links[link + NEXT]
