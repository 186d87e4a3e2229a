"""States, and the runs of links that derive them, in flat arrays.

A *state* is a goal or a phrase, with its start and end. Each way to derive it is a *link*: a goal on
the left, a phrase on the right, and a step. Goals that differ only in their start form a *bundle*, and
meet a phrase together. That gives a *run* of links, whose *targets* are the states derived.

Without arguments there are few keys, so each has at each end a *row* of its states by start. A run then
only names the row, and its links take no room. Otherwise states are hashed, and a run lists its targets.
"""

from __future__ import annotations

from logicparse.chart.layout import (
    ATTEMPT_SIZE,
    BUNDLE,
    BUNDLE_SIZE,
    DERIVES,
    EPOCH,
    FIRST,
    GOALS,
    LAST,
    LATE_START,
    MEMBER_SIZE,
    PHRASE,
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
        self.attempts = self.loan.ints("attempts")  # on the phrase in hand
        self.runs = self.loan.ints("runs")
        self.targets = self.loan.ints("targets")
        self.stretches = self.loan.ints("stretches")
        self.add_stretch(0, MEMBER_SIZE)
        self.runs.is_eager = self.targets.is_eager = self.keeps_runs

    def room_for_states(self, count: int) -> int:
        if count > self.key.capacity or count > self.start.capacity or count > self.end.capacity:
            self.key.reserve(count)
            self.start.reserve(count)
            self.end.reserve(count)
        return 0

    def add_state(self, key: int, start: int, end: int) -> int:
        state = self.key.size
        self.room_for_states(state + 1)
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
            self.add_row(entry)
        return entry

    def add_row(self, entry: int) -> int:
        self.row_of.data[entry + EPOCH] = self.transitions.row_epoch
        self.row_of.data[entry + ROW] = self.targets.size
        self.row_of.data[entry + ROW_BUNDLE] = NONE
        self.row_of.data[entry + STARTS] = 0
        self.row_slots += self.row_width
        return self.targets.extend_to(self.targets.size + self.row_width, NONE)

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

    def make_runs(self, phrase: int, start: int, end: int, is_late: bool) -> int:
        """Carry out the attempts on a phrase. If it `is_late`, only a bundle's newest member has yet to meet it."""
        wanted = self.runs.size + self.attempts.size // ATTEMPT_SIZE * RUN_SIZE
        if wanted > self.runs.capacity:
            self.runs.reserve(wanted)
        if self.has_rows:
            self.make_runs_in_rows(phrase, start, end, is_late)
        else:
            self.make_hashed_runs(phrase, start, end, is_late)
        self.attempts.size = 0
        return 0

    def make_hashed_runs(self, phrase: int, start: int, end: int, is_late: bool) -> int:
        attempts = self.attempts.data
        for at in range(0, self.attempts.size, 3):
            bundle, key, place = attempts[at + BUNDLE], attempts[at + DERIVES], self.targets.size
            if bundle == NONE:
                self.targets.append(self.hashed_state(key, start, end))
            else:
                for member in range(self.first_to_meet(bundle, is_late), self.last_of(bundle), 2):
                    self.targets.append(self.hashed_state(key, self.members.data[member + START], end))
            self.add_run(self.goals_of(bundle, is_late), phrase, attempts[at + STEP], place)
        return 0

    def make_runs_in_rows(self, phrase: int, start: int, end: int, is_late: bool) -> int:
        attempts, row_of, extents = self.attempts.data, self.row_of.data, self.extents.data
        for at in range(0, self.attempts.size, 3):
            bundle, key = attempts[at + BUNDLE], attempts[at + DERIVES]
            entry = self.row_entry(key)
            if bundle == NONE:
                place = self.slot_in_row(entry, key, start, end)
            else:
                place = row_of[entry + ROW]
                if extents[BUNDLE_SIZE * bundle + STARTS] & ~row_of[entry + STARTS]:
                    self.fill_row(entry, key, self.first_to_meet(bundle, is_late), self.last_of(bundle), end)
            self.add_run(self.goals_of(bundle, is_late), phrase, attempts[at + STEP], place)
        return 0

    def last_of(self, bundle: int) -> int:
        """Where its members end."""
        return self.extents.data[BUNDLE_SIZE * bundle + LAST]

    def first_to_meet(self, bundle: int, is_late: bool) -> int:
        return self.last_of(bundle) - MEMBER_SIZE if is_late else self.extents.data[BUNDLE_SIZE * bundle + FIRST]

    def goals_of(self, bundle: int, is_late: bool) -> int:
        """As a run names them."""
        if self.keeps_runs or bundle == NONE:
            return bundle
        return self.add_stretch(self.first_to_meet(bundle, is_late), self.last_of(bundle))

    def fill_row(self, entry: int, key: int, first: int, last: int, end: int) -> int:
        """Add the states that the row lacks at the starts of some members."""
        state = self.key.size
        self.room_for_states(state + (last - first) // MEMBER_SIZE)
        keys, starts, ends, members = self.key.data, self.start.data, self.end.data, self.members.data
        targets, row, held = self.targets.data, self.row_of.data[entry + ROW], 0
        for member in range(first, last, 2):
            start = members[member + START]
            if targets[row + start] == NONE:
                targets[row + start], keys[state], starts[state], ends[state] = state, key, start, end
                state, held = state + 1, held | 1 << min(start, LATE_START)
        self.key.size = self.start.size = self.end.size = state
        self.row_of.data[entry + STARTS] |= held & ~(1 << LATE_START)
        return 0

    def add_stretch(self, first: int, last: int) -> int:
        stretch = self.stretches.size
        if stretch + STRETCH_SIZE > self.stretches.capacity:
            self.stretches.reserve(stretch + STRETCH_SIZE)
        self.stretches.data[stretch + FIRST], self.stretches.data[stretch + LAST] = first, last
        self.stretches.size = stretch + STRETCH_SIZE
        return ~stretch

    def add_run(self, goals: int, phrase: int, step: int, targets: int) -> int:
        """There must be room for it."""
        runs, run = self.runs.data, self.runs.size
        runs[run + GOALS], runs[run + PHRASE], runs[run + STEP], runs[run + TARGETS] = goals, phrase, step, targets
        self.runs.size = run + RUN_SIZE
        return 0

    def join_bundle(self, goal: int, after: int) -> int:
        """Put the goals from this one up to `after` last in their bundle. It is new if its number is `bundle_count`."""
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
        added = MEMBER_SIZE * (after - goal)
        if extents[at + LAST] + added > extents[at + ROOM]:
            # It moves to more room, and its old members stay where they are for the runs that name them.
            size = extents[at + LAST] - extents[at + FIRST]
            begin = self.members.size
            room = min(8 * size, MEMBER_SIZE * self.row_width) if self.has_rows else 4 * size
            self.members.cover(begin + max(room, size + added))
            for index in range(size):
                self.members.data[begin + index] = self.members.data[extents[at + FIRST] + index]
            extents[at + FIRST] = begin
            extents[at + LAST] = begin + size
            extents[at + ROOM] = self.members.size
        members, member, starts = self.members.data, extents[at + LAST], extents[at + STARTS]
        for state in range(goal, after):
            start = self.start.data[state]
            members[member], members[member + START] = state, start
            member, starts = member + MEMBER_SIZE, starts | 1 << min(start, LATE_START)
        extents[at + LAST], extents[at + STARTS] = member, starts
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

    # What readers outside chart/ may ask of a state.

    def state_count(self) -> int:
        return self.key.size

    def states_made(self) -> int:
        """By the controller."""
        return self.key.size - self.extra_states

    def is_phrase(self, state: int) -> bool:
        return self.key.data[state] < 0

    def label_of(self, phrase: int) -> int:
        return ~self.key.data[phrase]

    def item_of(self, goal: int) -> int:
        return self.key.data[goal]

    def call_of(self, state: int) -> int:
        return self.transitions.call_of(self.key.data[state])

    def start_of(self, state: int) -> int:
        return self.start.data[state]

    def end_of(self, state: int) -> int:
        return self.end.data[state]
