"""States and links, in flat arrays.

A *state* is a goal or a phrase, with its start and end. Each way to derive it is a *link*: a goal on
the left, a phrase on the right, and a step. Goals that differ only in their start form a *bundle*, and
meet a phrase together. That gives a *run* of links, whose *targets* are the states derived.

Without arguments there are few keys, so each has at each end a *row* of its states by start. A run then
only names the row, and its links take no room. Otherwise states are hashed, and a run lists its targets.
Links are *filed* by state when a reader wants that.
"""

from __future__ import annotations

from collections.abc import Iterator

from logicparse.chart.layout import (
    BUNDLE_SIZE,
    EPOCH,
    FIRST,
    GOALS,
    LAST,
    LATE_START,
    LEFT,
    LINK_SIZE,
    MEMBER_SIZE,
    NEXT,
    PHRASE,
    RIGHT,
    ROOM,
    ROW,
    ROW_BUNDLE,
    ROW_ENTRY_SIZE,
    RUN_SIZE,
    START,
    STARTS,
    STEP,
    STRETCH_SIZE,
    TARGETS,
)
from logicparse.compiler.codes import NONE
from logicparse.compiler.transitions import Transitions
from logicparse.support.arrays import Index, Ints, Loan

# Rows are given up on a long input if they are nearly empty.
_FREE_SLOTS, _SLOTS_A_STATE = 1 << 20, 16

Link = tuple[int, int, int]


class Store:
    def __init__(self, transitions: Transitions, in_order: bool) -> None:
        self.transitions = transitions
        self.loan = Loan(self.transitions.spare)
        self.key = self.loan.ints("key")  # by state: a goal's item, or ~label
        self.start = self.loan.ints("start")
        self.end = self.loan.ints("end")
        # By state: the log weight that the input gives a word. A pass by a schedule takes no account of it.
        self.word_weights: dict[int, float] = {}
        self.next_state = 0  # those before it have been taken from the agenda, or were never on it
        self.revision = 0  # rises when states that a pass may have seen gain links
        self.extra_states = 0  # how many were made for readers, and not by the controller

        self.has_rows = in_order and self.transitions.is_plain
        self.known = Index(8 if self.has_rows else 256)
        self.row_of = self.transitions.row_of
        self.row_width = self.row_slots = 0

        self.bundles = Index(8 if self.has_rows else 256)
        self.bundle_count = 0
        self.extents = self.loan.ints("extents")  # by bundle: FIRST, LAST, ROOM and STARTS
        self.members = self.loan.ints("members")  # pairs: a goal and its start. The first pair stands for no goal.
        self.members.append(NONE)
        self.members.append(0)

        self.keeps_runs = in_order and self.transitions.has_schedule
        self.runs = self.loan.ints("runs")
        self.targets = self.loan.ints("targets")
        self.stretches = self.loan.ints("stretches")
        self.add_stretch(0, MEMBER_SIZE)
        self.filed = 0
        self.runs.is_eager = self.targets.is_eager = self.keeps_runs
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

    def add_state(self, key: int, start: int, end: int) -> int:
        state = self.key.size
        if state >= self.key.capacity or state >= self.start.capacity or state >= self.end.capacity:
            self.key.reserve(state + 1)
            self.start.reserve(state + 1)
            self.end.reserve(state + 1)
        self.key.data[state] = key
        self.start.data[state] = start
        self.end.data[state] = end
        self.key.size = self.start.size = self.end.size = state + 1
        return state

    def hashed_state(self, key: int, start: int, end: int) -> int:
        state = self.known.set_default(key, start, end, self.key.size)
        return self.add_state(key, start, end) if state == self.key.size else state

    def row_entry(self, key: int) -> int:
        """The key's entry in `row_of`, with a row in the newest column."""
        entry = ROW_ENTRY_SIZE * (key if key >= 0 else self.transitions.static_items + ~key)
        if self.row_of.data[entry + EPOCH] != self.transitions.row_epoch:
            self.row_of.data[entry + EPOCH] = self.transitions.row_epoch
            self.row_of.data[entry + ROW] = self.targets.size
            self.row_of.data[entry + ROW_BUNDLE] = NONE
            self.row_of.data[entry + STARTS] = 0
            self.row_slots += self.row_width
            self.targets.extend_to(self.targets.size + self.row_width, NONE)
        return entry

    def slot_in_row(self, entry: int, key: int, start: int, end: int) -> int:
        """Where the row holds the state, which is added if it is new."""
        slot = self.row_of.data[entry + ROW] + start
        if self.targets.data[slot] == NONE:
            self.targets.data[slot] = self.add_state(key, start, end)
            self.row_of.data[entry + STARTS] |= 1 << start if start < LATE_START else 0
        return slot

    def state_for(self, key: int, start: int, end: int) -> int:
        if not self.has_rows:
            return self.hashed_state(key, start, end)
        slot = self.slot_in_row(self.row_entry(key), key, start, end)
        return self.targets.data[slot]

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

    def open_with(self, key: int, start: int, end: int, corner: int, step: int) -> int:
        if self.has_rows:
            return self.add_run(NONE, corner, step, self.slot_in_row(self.row_entry(key), key, start, end))
        self.targets.append(self.hashed_state(key, start, end))
        return self.add_run(NONE, corner, step, self.targets.size - 1)

    def extend_with(self, key: int, bundle: int, first: int, end: int, phrase: int, step: int) -> int:
        """The bundle's members from `first` on take the phrase."""
        last = self.extents.data[BUNDLE_SIZE * bundle + LAST]
        goals = bundle if self.keeps_runs else self.add_stretch(first, last)
        if not self.has_rows:
            self.add_run(goals, phrase, step, self.targets.size)
            for member in range(first, last, 2):
                self.targets.append(self.hashed_state(key, self.members.data[member + START], end))
            return 0
        entry = self.row_entry(key)
        if self.extents.data[BUNDLE_SIZE * bundle + STARTS] & ~self.row_of.data[entry + STARTS]:
            for member in range(first, last, 2):
                self.slot_in_row(entry, key, self.members.data[member + START], end)
        return self.add_run(goals, phrase, step, self.row_of.data[entry + ROW])

    def add_stretch(self, first: int, last: int) -> int:
        stretch = self.stretches.size
        if stretch + STRETCH_SIZE > self.stretches.capacity:
            self.stretches.reserve(stretch + STRETCH_SIZE)
        self.stretches.data[stretch + FIRST], self.stretches.data[stretch + LAST] = first, last
        self.stretches.size = stretch + STRETCH_SIZE
        return ~stretch

    def add_run(self, goals: int, phrase: int, step: int, targets: int) -> int:
        run = self.runs.size
        if run + RUN_SIZE > self.runs.capacity:
            self.runs.reserve(run + RUN_SIZE)
        runs = self.runs.data
        runs[run + GOALS], runs[run + PHRASE], runs[run + STEP], runs[run + TARGETS] = goals, phrase, step, targets
        self.runs.size = run + RUN_SIZE
        return 0

    def bound_of(self, run: int, which: int) -> int:
        """The run's FIRST member, or where its LAST ends."""
        goals = self.runs.data[run + GOALS]
        return self.stretches.data[~goals + which] if goals < 0 else self.extents.data[BUNDLE_SIZE * goals + which]

    def join_bundle(self, goal: int) -> int:
        """Make the goal the last member of its bundle, which is new if its number is `bundle_count`."""
        item = self.key.data[goal]
        if not self.has_rows:
            bundle = self.bundles.set_default(item, self.end.data[goal], 0, self.bundle_count)
        else:
            at = ROW_ENTRY_SIZE * item + ROW_BUNDLE
            if self.row_of.data[at] == NONE:
                self.row_of.data[at] = self.bundle_count
            bundle = self.row_of.data[at]
        at = BUNDLE_SIZE * bundle
        if bundle == self.bundle_count:
            self.extents.extend_to(at + BUNDLE_SIZE, 0)
        extents = self.extents.data
        if extents[at + LAST] == extents[at + ROOM]:
            # It moves to more room, and its old members stay where they are for the runs that name them.
            size = extents[at + LAST] - extents[at + FIRST]
            begin = self.members.size
            room = min(8 * size, MEMBER_SIZE * self.row_width) if self.has_rows else 4 * size
            self.members.cover(begin + max(room, MEMBER_SIZE))
            for index in range(size):
                self.members.data[begin + index] = self.members.data[extents[at + FIRST] + index]
            extents[at + FIRST] = begin
            extents[at + LAST] = begin + size
            extents[at + ROOM] = self.members.size
        self.members.data[extents[at + LAST]] = goal
        self.members.data[extents[at + LAST] + START] = self.start.data[goal]
        extents[at + LAST] += MEMBER_SIZE
        extents[at + STARTS] |= 1 << min(self.start.data[goal], LATE_START)
        return bundle

    def keep_goals(self, bundle: int, goals: Ints) -> int:
        """Leave the bundle only these of its members."""
        member = self.extents.data[BUNDLE_SIZE * bundle + FIRST]
        for index in range(goals.size):
            self.members.data[member] = goals.data[index]
            self.members.data[member + START] = self.start.data[goals.data[index]]
            member += MEMBER_SIZE
        self.extents.data[BUNDLE_SIZE * bundle + LAST] = member
        return 0

    def target_of(self, run: int, first: int, member: int) -> int:
        offset = self.members.data[member + START] if self.has_rows else (member - first) >> 1
        return self.targets.data[self.runs.data[run + TARGETS] + offset]

    def file_links(self) -> int:
        """List the new links by state, those of each state side by side and the newest first."""
        if self.is_filing and self.keeps_runs:  # it was interrupted
            self.filed = self.links.size = self.first_link.size = self.unfiled.size = 0
        self.first_link.extend_to(self.key.size, NONE)
        if self.filed == self.runs.size:
            return 0
        self.make_room_for_links()
        self.is_filing = True
        runs, links, first_link, unfiled = self.runs.data, self.links.data, self.first_link.data, self.unfiled.data
        run = self.filed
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
                if unfiled[state]:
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
        size = self.links.size
        run = self.filed
        while run < self.runs.size:
            size += 2 * (self.bound_of(run, LAST) - self.bound_of(run, FIRST))
            run += RUN_SIZE
        if self.keeps_runs and size // 8 > self.transitions.program.limits.chart_size:
            hint = "the best tree and the probability need no such list, and a beam shortens it"
            raise self.transitions.program.limits.error("chart_size", "a list of all the chart's links", hint=hint)
        self.unfiled.extend_to(self.key.size, 0)
        return self.links.reserve(size)

    # What readers outside chart/ may ask of a state.

    def state_count(self) -> int:
        return self.key.size

    def states_made(self) -> int:
        """By the controller."""
        return self.key.size - self.extra_states

    def link_count(self) -> int:
        """Roughly."""
        unfiled = range(self.filed, self.runs.size, RUN_SIZE)
        sample = unfiled[:: len(unfiled) // 1000 + 1]
        members = sum([self.bound_of(run, LAST) - self.bound_of(run, FIRST) for run in sample]) // MEMBER_SIZE
        return self.links.size // LINK_SIZE + members * len(unfiled) // max(len(sample), 1)

    def has_links(self, state: int) -> bool:
        return state >= 0 and self.first_link.data[state] >= 0

    def is_phrase(self, state: int) -> bool:
        return self.key.data[state] < 0

    def label_of(self, phrase: int) -> int:
        return ~self.key.data[phrase]

    def item_of(self, goal: int) -> int:
        return self.key.data[goal]

    def start_of(self, state: int) -> int:
        return self.start.data[state]

    def end_of(self, state: int) -> int:
        return self.end.data[state]

    def links_of(self, state: int) -> Iterator[Link]:
        """Each link of the state, newest first: its left goal, right phrase and step."""
        self.file_links()
        links, link = self.links.store, self.first_link.store[state]
        while link >= 0:
            yield links[link + LEFT], links[link + RIGHT], links[link + STEP]
            link = links[link + NEXT]
