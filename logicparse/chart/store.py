"""States and links, in flat arrays.

A *state* is a goal or a phrase, with its start and end. Each way to derive it is a *link*: a goal on
the left, a phrase on the right, and a step. Goals that differ only in their start form a *bundle*, and
meet a phrase together. That gives a *run* of links, in which each link costs one int: the state derived.
Links are *filed* by state when a reader wants that.
"""

from __future__ import annotations

from collections.abc import Iterator

from logicparse.arrays import Index, Ints
from logicparse.grammar.relations import Relations
from logicparse.layout import LEFT, NEXT, NONE, RIGHT, STEP

_WIDEST_ROW = 512
_LARGEST_SPARE = 1 << 24

Link = tuple[int, int, int]


class Store:
    def __init__(self, relations: Relations, in_order: bool) -> None:
        self.relations = relations
        self.key = Ints(512)  # by state: a goal's place, or ~label
        self.start = Ints(512)
        self.end = Ints(512)
        self.known = Index()
        self.floor = 0  # the first state of the newest position

        # Without arguments there are few keys, so each can have a row of its states by start: no hashing.
        self.has_rows = in_order and not relations.program.details and not relations.program.primitives
        self.rows = Ints()
        self.row_of = relations.row_of
        self.row_width = 0
        self.rows_used = 0

        self.bundles = Index()
        self.bundle_count = 0
        self.extents = Ints(1024)  # triples: where a bundle's members begin and end, and where its room ends
        self.members = Ints(2048)  # pairs: a goal and its start. The first pair stands for no goal.
        self.members.extend_to(2, NONE)

        self.keeps_runs = in_order and relations.program.can_sweep
        # Fours: a phrase, a step, the first member, and where the targets end. The first is only there to end at 0.
        self.runs, self.targets = relations.spare.pop() if relations.spare else (Ints(1024), Ints(2048))
        self.runs.size = self.targets.size = 0
        self.runs.extend_to(4, 0)
        self.filed = 4
        self.links = Ints(2048)
        self.first_link = Ints(512)
        self.unfiled = Ints(512)

    def __del__(self) -> None:
        # New memory costs more to touch than links cost to make, so the next chart gets these.
        if self.keeps_runs and not self.relations.spare and self.targets.capacity <= _LARGEST_SPARE:
            self.relations.spare.append((self.runs, self.targets))

    def begin_column(self, position: int) -> int:
        """No more states will end before this position."""
        self.floor = self.key.size
        self.known.forget_below(self.floor)
        self.bundles.forget_below(self.bundle_count)
        self.has_rows = self.has_rows and position < _WIDEST_ROW
        self.row_width = position + 1
        self.rows_used = 0
        self.relations.row_epoch = self.relations.row_epoch % 0x7FFFFFF0 + 1
        return 0

    def add_state(self, key: int, start: int, end: int) -> int:
        state = self.key.size
        if state == self.key.capacity:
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

    def row(self, key: int) -> int:
        """Where the key's row begins, or NONE. What an earlier column left in a row is below the floor."""
        if not self.has_rows:
            return NONE
        entry = 3 * (key if key >= 0 else self.relations.static_places + ~key)
        if self.row_of.data[entry] != self.relations.row_epoch:
            self.row_of.data[entry] = self.relations.row_epoch
            self.row_of.data[entry + 1] = self.rows_used
            self.row_of.data[entry + 2] = NONE
            self.rows_used += self.row_width
            self.rows.extend_to(self.rows_used, NONE)
        return self.row_of.data[entry + 1]

    def state_in(self, row: int, key: int, start: int, end: int) -> int:
        if row < 0:
            return self.hashed_state(key, start, end)
        state = self.rows.data[row + start]
        if state < self.floor:
            state = self.add_state(key, start, end)
            self.rows.data[row + start] = state
        return state

    def open_with(self, key: int, start: int, end: int, corner: int, step: int) -> int:
        return self.link_alone(self.state_in(self.row(key), key, start, end), corner, step)

    def extend_with(self, key: int, first: int, last: int, end: int, phrase: int, step: int) -> int:
        row = self.row(key)
        target = self.targets.size
        if target + last - first > self.targets.capacity:
            self.targets.reserve(target + last - first)
        for member in range(first, last, 2):
            state = self.state_in(row, key, self.members.data[member + 1], end)
            self.targets.data[target] = state
            target += 1
        self.targets.size = target
        return self.end_run(phrase, step, first)

    def link_alone(self, state: int, phrase: int, step: int) -> int:
        if self.targets.size == self.targets.capacity:
            self.targets.reserve(self.targets.size + 1)
        self.targets.data[self.targets.size] = state
        self.targets.size += 1
        return self.end_run(phrase, step, 0)

    def end_run(self, phrase: int, step: int, first: int) -> int:
        run = self.runs.size
        if run + 4 > self.runs.capacity:
            self.runs.reserve(run + 4)
        self.runs.data[run] = phrase
        self.runs.data[run + 1] = step
        self.runs.data[run + 2] = first
        self.runs.data[run + 3] = self.targets.size
        self.runs.size = run + 4
        return 0

    def join_bundle(self, goal: int) -> int:
        """Make the goal the last member of its bundle, which is new if its number is `bundle_count`."""
        place = self.key.data[goal]
        if not self.has_rows:
            bundle = self.bundles.set_default(place, self.end.data[goal], 0, self.bundle_count)
        else:
            if self.row_of.data[3 * place + 2] == NONE:
                self.row_of.data[3 * place + 2] = self.bundle_count
            bundle = self.row_of.data[3 * place + 2]
        at = 3 * bundle
        if bundle == self.bundle_count:
            self.extents.extend_to(at + 3, 0)
        if self.extents.data[at + 1] == self.extents.data[at + 2]:
            # It moves to more room, and its old members stay where they are for the runs that name them.
            size = self.extents.data[at + 1] - self.extents.data[at]
            begin = self.members.size
            self.members.extend_to(begin + max(4 * size, 2), NONE)
            for index in range(size):
                self.members.data[begin + index] = self.members.data[self.extents.data[at] + index]
            self.extents.data[at] = begin
            self.extents.data[at + 1] = begin + size
            self.extents.data[at + 2] = self.members.size
        self.members.data[self.extents.data[at + 1]] = goal
        self.members.data[self.extents.data[at + 1] + 1] = self.start.data[goal]
        self.extents.data[at + 1] += 2
        return bundle

    def file_links(self) -> int:
        """List the new links by state, those of each state side by side and the newest first."""
        self.first_link.extend_to(self.key.size, NONE)
        if self.filed == self.runs.size:
            return 0
        first = self.runs.data[self.filed - 1]
        self.unfiled.extend_to(self.key.size, 0)
        self.links.reserve(self.links.size + 4 * (self.targets.size - first))
        links = self.links.data
        targets = self.targets.data
        first_link = self.first_link.data
        unfiled = self.unfiled.data
        for target in range(first, self.targets.size):
            unfiled[targets[target]] += 1
        for run in range(self.filed, self.runs.size, 4):
            member = self.runs.data[run + 2]
            for target in range(self.runs.data[run - 1], self.runs.data[run + 3]):
                state = targets[target]
                if unfiled[state]:
                    self.links.size += 4 * unfiled[state]
                    unfiled[state] = 0
                    link = self.links.size - 4
                else:
                    link = first_link[state] - 4
                links[link + LEFT] = self.members.data[member]
                links[link + RIGHT] = self.runs.data[run]
                links[link + STEP] = self.runs.data[run + 1]
                links[link + NEXT] = first_link[state]
                first_link[state] = link
                member += 2
        if not self.keeps_runs:
            self.runs.size = 4
            self.targets.size = 0
        self.filed = self.runs.size
        return 0

    def links_of(self, state: int) -> Iterator[Link]:
        """Each link of the state, newest first: its left goal, right phrase and step."""
        self.file_links()
        links, link = self.links.store, self.first_link.store[state]
        while link >= 0:
            yield links[link + LEFT], links[link + RIGHT], links[link + STEP]
            link = links[link + NEXT]
