"""Bundles laid out as the chart's rows are, by start, for the passes that go by a `Schedule`.

Those passes keep a weight for each *slot* of a row, and a copy for each spot of a bundle's *strip*. A run then
combines a stretch of one row with a strip, in a loop with no branch that a C compiler makes into vector instructions.
"""

from __future__ import annotations

from logicparse.chart import layout
from logicparse.chart.controller import Chart
from logicparse.chart.layout import LOWEST, NO_MEMBER, SPOT, STRIP_SIZE, WIDTH
from logicparse.compiler.codes import NONE


class Strips:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.slots = self.chart.loan.ints("slots")  # by state + 1
        self.records = self.chart.loan.ints("strips")  # by bundle + 1; the first is for runs with no goal on the left
        self.goals = self.chart.loan.ints("strip_goals")  # by spot
        self.slots_done = self.bundles_done = 0
        self.put_strip(NONE, 0, layout.MEMBER_SIZE)

    def slot_of(self, state: int) -> int:
        """NONE for a word."""
        return self.slots.data[state + 1]

    def extend_slots(self) -> int:
        self.slots.extend_to(self.chart.key.size + 1, NONE)
        slots, targets = self.slots.data, self.chart.targets.data
        for slot in range(self.slots_done, self.chart.targets.size):
            slots[targets[slot] + 1] = slot
        slots[0], self.slots_done = NONE, self.chart.targets.size
        return 0

    def extend_strips(self, position: int) -> int:
        """Over the bundles that end up to this position. Gives the number of spots."""
        extents = self.chart.extents.data
        for bundle in range(self.bundles_done, self.chart.bundle_count):
            first = layout.bundle_first(extents, bundle)
            if self.chart.end.data[layout.member_goal(self.chart.members.data, first)] > position:
                break
            self.put_strip(bundle, first, layout.bundle_last(extents, bundle))
            self.bundles_done = bundle + 1
        return self.goals.size

    def put_strip(self, bundle: int, first: int, last: int) -> int:
        """If this is interrupted, doing it again leaves only some spots unused."""
        members = self.chart.members.data
        lowest = highest = layout.member_start(members, first)
        for member in range(first, last, 2):
            start = layout.member_start(members, member)
            lowest, highest = min(lowest, start), max(highest, start)
        spot, at = self.goals.size, STRIP_SIZE * (bundle + 1)
        self.goals.extend_to(spot + highest - lowest + 1, NO_MEMBER)
        for member in range(first, last, 2):
            self.goals.data[spot + layout.member_start(members, member) - lowest] = layout.member_goal(members, member)
        self.records.cover(at + STRIP_SIZE)
        self.records.data[at + LOWEST], self.records.data[at + SPOT] = lowest, spot
        self.records.data[at + WIDTH] = highest - lowest + 1
        return 0
