"""The records of the chart's flat arrays: the ints that each takes, and the offset of each field.

A record is known by the offset of its first int. Code in chart/ adds the offsets, and its .pxd file
declares those that it uses as C ints. Other code asks the functions below, which layout.pxd has inline.
"""

from __future__ import annotations

from collections.abc import Sequence

# A link is one way to derive a state. NEXT is the state's next link.
LINK_SIZE = 4
LEFT, RIGHT, STEP, NEXT = 0, 1, 2, 3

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

# A run of links: its FIRST and LAST members, its STEP, its phrase, where its targets are, and its bundle or NONE.
RUN_SIZE = 6
PHRASE, TARGETS, OF_BUNDLE = 3, 4, 5

# The tasks of a schedule: a phrase's runs; a word; the links of a unit cycle; the end of a column.
RUNS, GIVEN, CYCLE, COLUMN = 0, 1, 2, 3


def left_of(links: Sequence[int], link: int) -> int:
    return links[link + LEFT]


def right_of(links: Sequence[int], link: int) -> int:
    return links[link + RIGHT]


def step_of(links: Sequence[int], link: int) -> int:
    return links[link + STEP]


def next_of(links: Sequence[int], link: int) -> int:
    return links[link + NEXT]


def first_member(runs: Sequence[int], run: int) -> int:
    return runs[run + FIRST]


def last_member(runs: Sequence[int], run: int) -> int:
    return runs[run + LAST]


def run_step(runs: Sequence[int], run: int) -> int:
    return runs[run + STEP]


def run_phrase(runs: Sequence[int], run: int) -> int:
    return runs[run + PHRASE]


def run_row(runs: Sequence[int], run: int) -> int:
    return runs[run + TARGETS]


def run_bundle(runs: Sequence[int], run: int) -> int:
    return runs[run + OF_BUNDLE]


def bundle_first(extents: Sequence[int], bundle: int) -> int:
    return extents[BUNDLE_SIZE * bundle + FIRST]


def bundle_last(extents: Sequence[int], bundle: int) -> int:
    return extents[BUNDLE_SIZE * bundle + LAST]


def member_start(members: Sequence[int], member: int) -> int:
    return members[member + START]


def member_goal(members: Sequence[int], member: int) -> int:
    return members[member]
