"""The records of the chart's flat arrays: the ints that each takes, and the offset of each field.

A record is known by the offset of its first int. Code in chart/ adds the offsets. Other code asks the
functions below, which layout.pxd has inline.
"""

from __future__ import annotations

from collections.abc import Sequence

# A link is one way to derive a state. NEXT is the state's next link.
LINK_SIZE = 4
LEFT, RIGHT, STEP, NEXT = 0, 1, 2, 3

# A cell: its POSITION and SYMBOL, its newest wait and newest entry, and the cell made BEFORE it at that position.
# Unlike other records it is known by its number.
CELL_SIZE = 5
POSITION, SYMBOL, WAITS, ENTRIES, BEFORE = 0, 1, 2, 3, 4

# A wait is a move that wants the symbol of a cell. NEXT is the cell's next wait.
WAIT_SIZE = 4
BUNDLE, MOVE, CELL = 0, 1, 2

# An entry of a cell's list is a phrase, and then the next entry.
ENTRY_SIZE = 2
ENTRY_NEXT = 1

# A member of a bundle is a goal, and then its start.
MEMBER_SIZE = 2
START = 1

# A bundle: where its members begin and end, where its room ends, and the set of their starts.
BUNDLE_SIZE = 4
FIRST, LAST, ROOM, STARTS = 0, 1, 2, 3

# An attempt at a run of links: the BUNDLE that takes a phrase, or NONE; the key that it DERIVES; and the STEP.
ATTEMPT_SIZE = 3
DERIVES = 1

# A run of links: its GOALS, its phrase, its STEP, and where its targets are. The goals are a bundle that can gain no
# more, or else ~offset of a *stretch*, which is a FIRST and a LAST member. The stretch NONE is that of no goal.
RUN_SIZE, STRETCH_SIZE = 4, 2
GOALS, PHRASE, TARGETS = 0, 1, 3

# A key's entry in `row_of`: the last column to use it, and there its row, its bundle and its set of starts.
ROW_ENTRY_SIZE = 4
EPOCH, ROW, ROW_BUNDLE = 0, 1, 2
# A set of starts is a bit for each early one, and one bit for all the rest, which no row ever claims to hold.
LATE_START = 30

# A task of a schedule. Its KIND is to fill the spots of STRIPS, to take the RUNS of a phrase, or to solve the links of
# a unit CYCLE, all from BEGIN to END; or to close a COLUMN. Its SUBJECT is that phrase or position.
TASK_SIZE = 4
KIND, SUBJECT, BEGIN, END = 0, 1, 2, 3
STRIPS, RUNS, CYCLE, COLUMN = 0, 1, 2, 3

# A strip: its lowest start, how many starts it covers, and its first spot.
STRIP_SIZE = 3
LOWEST, WIDTH, SPOT = 0, 1, 2
NO_MEMBER = -2  # in place of a goal, at a start that the bundle lacks


def left_of(links: Sequence[int], link: int) -> int:
    return links[link + LEFT]


def right_of(links: Sequence[int], link: int) -> int:
    return links[link + RIGHT]


def step_of(links: Sequence[int], link: int) -> int:
    return links[link + STEP]


def next_of(links: Sequence[int], link: int) -> int:
    return links[link + NEXT]


def run_step(runs: Sequence[int], run: int) -> int:
    return runs[run + STEP]


def run_phrase(runs: Sequence[int], run: int) -> int:
    return runs[run + PHRASE]


def run_row(runs: Sequence[int], run: int) -> int:
    return runs[run + TARGETS]


def run_bundle(runs: Sequence[int], run: int) -> int:
    return runs[run + GOALS]


def bundle_first(extents: Sequence[int], bundle: int) -> int:
    return extents[BUNDLE_SIZE * bundle + FIRST]


def bundle_last(extents: Sequence[int], bundle: int) -> int:
    return extents[BUNDLE_SIZE * bundle + LAST]


def member_start(members: Sequence[int], member: int) -> int:
    return members[member + START]


def member_goal(members: Sequence[int], member: int) -> int:
    return members[member]


def cell_position(cells: Sequence[int], cell: int) -> int:
    return cells[CELL_SIZE * cell + POSITION]


def cell_symbol(cells: Sequence[int], cell: int) -> int:
    return cells[CELL_SIZE * cell + SYMBOL]


def newest_wait(cells: Sequence[int], cell: int) -> int:
    return cells[CELL_SIZE * cell + WAITS]


def newest_entry(cells: Sequence[int], cell: int) -> int:
    return cells[CELL_SIZE * cell + ENTRIES]


def cell_before(cells: Sequence[int], cell: int) -> int:
    return cells[CELL_SIZE * cell + BEFORE]


def wait_bundle(waits: Sequence[int], wait: int) -> int:
    return waits[wait + BUNDLE]


def wait_move(waits: Sequence[int], wait: int) -> int:
    return waits[wait + MOVE]


def next_wait(waits: Sequence[int], wait: int) -> int:
    return waits[wait + NEXT]
