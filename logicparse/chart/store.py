"""States and links, in flat arrays.

A *state* is a goal or a phrase, with its start and end. Each way to derive it is a *link*: a goal on
the left, a phrase on the right, and a step. Links are written in *runs* that share their phrase and
step, so that each costs only a pair (left, state). They are *filed* by state when a reader wants that.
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
        self.next_goal = Ints(512)  # in its bundle
        self.known = Index()
        self.floor = 0  # the first state of the newest position

        # Without arguments there are few keys, so each can have a row of its states by start: no hashing.
        self.has_rows = in_order and not relations.program.details and not relations.program.primitives
        self.rows = Ints()
        self.row_of = relations.row_of
        self.row_width = 0
        self.rows_used = 0

        self.keeps_runs = in_order and relations.program.can_sweep
        # Triples: a phrase, a step, and where the run's pairs end. The first is only there to end at 0.
        self.runs = Ints(1024)
        self.runs.extend_to(3, 0)
        self.pairs = relations.spare.pop() if relations.spare else Ints(2048)
        self.pairs.size = 0
        self.filed = 3
        self.links = Ints(2048)
        self.first_link = Ints(512)
        self.unfiled = Ints(512)

    def __del__(self) -> None:
        # New memory costs more to touch than links cost to make, so the next chart gets this.
        if self.keeps_runs and not self.relations.spare and self.pairs.capacity <= _LARGEST_SPARE:
            self.relations.spare.append(self.pairs)

    def begin_column(self, position: int) -> int:
        """No more states will end before this position."""
        self.floor = self.key.size
        self.known.forget_below(self.floor)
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
            self.next_goal.reserve(state + 1)
        self.key.data[state] = key
        self.start.data[state] = start
        self.end.data[state] = end
        self.next_goal.data[state] = NONE
        self.key.size = self.start.size = self.end.size = self.next_goal.size = state + 1
        return state

    def hashed_state(self, key: int, start: int, end: int) -> int:
        state = self.known.set_default(key, start, end, self.key.size)
        return self.add_state(key, start, end) if state == self.key.size else state

    def row(self, key: int) -> int:
        """Where the key's row begins, or NONE. What an earlier column left in a row is below the floor."""
        if not self.has_rows:
            return NONE
        entry = 2 * (key if key >= 0 else self.relations.static_places + ~key)
        if self.row_of.data[entry] != self.relations.row_epoch:
            self.row_of.data[entry] = self.relations.row_epoch
            self.row_of.data[entry + 1] = self.rows_used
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

    def extend_with(self, key: int, goal: int, stop: int, end: int, phrase: int, step: int) -> int:
        row = self.row(key)
        pair = self.pairs.size
        while goal != stop:
            state = self.state_in(row, key, self.start.data[goal], end)
            if pair + 2 > self.pairs.capacity:
                self.pairs.size = pair
                self.pairs.reserve(pair + 2)
            self.pairs.data[pair] = goal
            self.pairs.data[pair + 1] = state
            pair += 2
            goal = self.next_goal.data[goal]
        self.pairs.size = pair
        return self.end_run(phrase, step)

    def link_alone(self, state: int, phrase: int, step: int) -> int:
        pair = self.pairs.size
        if pair + 2 > self.pairs.capacity:
            self.pairs.reserve(pair + 2)
        self.pairs.data[pair] = NONE
        self.pairs.data[pair + 1] = state
        self.pairs.size = pair + 2
        return self.end_run(phrase, step)

    def end_run(self, phrase: int, step: int) -> int:
        run = self.runs.size
        if run + 3 > self.runs.capacity:
            self.runs.reserve(run + 3)
        self.runs.data[run] = phrase
        self.runs.data[run + 1] = step
        self.runs.data[run + 2] = self.pairs.size
        self.runs.size = run + 3
        return 0

    def file_links(self) -> int:
        """List the new links by state, those of each state side by side and the newest first."""
        self.first_link.extend_to(self.key.size, NONE)
        if self.filed == self.runs.size:
            return 0
        first = self.runs.data[self.filed - 1]
        self.unfiled.extend_to(self.key.size, 0)
        self.links.reserve(self.links.size + 2 * (self.pairs.size - first))
        links = self.links.data
        pairs = self.pairs.data
        first_link = self.first_link.data
        unfiled = self.unfiled.data
        for pair in range(first, self.pairs.size, 2):
            unfiled[pairs[pair + 1]] += 1
        for run in range(self.filed, self.runs.size, 3):
            for pair in range(self.runs.data[run - 1], self.runs.data[run + 2], 2):
                state = pairs[pair + 1]
                if unfiled[state]:
                    self.links.size += 4 * unfiled[state]
                    unfiled[state] = 0
                    link = self.links.size - 4
                else:
                    link = first_link[state] - 4
                links[link + LEFT] = pairs[pair]
                links[link + RIGHT] = self.runs.data[run]
                links[link + STEP] = self.runs.data[run + 1]
                links[link + NEXT] = first_link[state]
                first_link[state] = link
        if not self.keeps_runs:
            self.runs.size = 3
            self.pairs.size = 0
        self.filed = self.runs.size
        return 0

    def links_of(self, state: int) -> Iterator[Link]:
        """Each link of the state, newest first: its left goal, right phrase and step."""
        self.file_links()
        links, link = self.links.store, self.first_link.store[state]
        while link >= 0:
            yield links[link + LEFT], links[link + RIGHT], links[link + STEP]
            link = links[link + NEXT]
