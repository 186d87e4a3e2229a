"""Right recursion in linear time, after Leo's transitive items (1991).

When just one move in a cell can take a phrase, and it ends its rule, the phrase leads to one other, and
that perhaps to another. Such a *chain* is the same wherever its phrases end. So it is noted once, a *leg*
for each link, and a later phrase at its foot gives the phrase at its top at once.

Each leg has a state of its own that stands for all the chain above it. The top's link pairs that state
with the foot, so sums of weights come out right as they are. For all else the link is *unfolded* into
the states that were skipped, when a reader first comes to the top.
"""

from __future__ import annotations

from collections.abc import Iterator

from logicparse.chart import layout
from logicparse.chart.cells import Cells
from logicparse.chart.layout import (
    BUNDLE,
    BUNDLE_SIZE,
    ENTRY_NEXT,
    FIRST,
    LAST,
    LEFT,
    MEMBER_SIZE,
    MOVE,
    NEXT,
    RIGHT,
    START,
)
from logicparse.chart.links import Link
from logicparse.compiler.codes import NONE, PLAIN_STEP, SOMETIMES_EMPTY
from logicparse.compiler.lookahead import Column
from logicparse.compiler.transitions import Transitions
from logicparse.limits import Clock
from logicparse.support.arrays import Index, Ints

# A shorter chain is not worth noting, and a shorter input is not searched for any.
SHORTEST_CHAIN, LONG_INPUT = 8, 48
_PHRASES_SEARCHED = 64  # so a chain is found if the labels along it repeat within so many

# A leg takes the state below it to a state with this KEY and BEGIN, by this step. Its PART is the goal on the left
# or, if it has no CELL, an empty phrase on the right. WAITING is an item that the chain passes over, or NONE.
# The rest is of the chain from here up: its state, next leg, top leg, length and guards.
# Then comes the next leg that leaves the same cell, and the state under the leg that was unfolded for the top UNDER.
LEG_SIZE = 15
KEY, BEGIN, BY_STEP, PART, CELL_OF_LEG, LABEL, WAITING = range(7)
STATE, ABOVE, TOP, LENGTH, GUARDS, BESIDE, UNFOLDED, UNDER = range(7, LEG_SIZE)
# A guard is a node that must be unable to read on, the symbol of an empty phrase to predict, and the next guard.
GUARD_SIZE = 3
NODE, EMPTY, OTHERS = 0, 1, 2


class Chains(Cells):
    def __init__(self, transitions: Transitions, in_order: bool) -> None:
        Cells.__init__(self, transitions, in_order)
        self.seeks_chains = self.has_chains = False

    def seek_chains(self) -> int:
        recursion = self.transitions.program.right_recursion
        self.group, self.emptiness = recursion.group, recursion.emptiness
        self.shortest = SHORTEST_CHAIN
        self.legs, self.guards = Ints(), Ints()
        self.cell_legs = Ints()  # by cell, the first leg that leaves it
        self.made = Index()  # (key, start, end) -> state, of those that were made where a chain has been unfolded
        self.unfolding = NONE
        self.seeks_chains = recursion.exists
        return 0

    def take_chain(self, cell: int, phrase: int, column: Column) -> bool:
        """Give the top of the chain above a new phrase, if it has one."""
        label = ~self.key.data[phrase]
        if layout.newest_entry(self.cells.data, cell) < 0 or self.group_of(label) == NONE:
            return False
        leg = self.leg_from(cell, label)
        if leg < 0:
            leg = self.note_chain(cell, label)
            if leg < 0:
                return False
        guard = self.legs.data[leg + GUARDS]
        while guard >= 0:
            if self.transitions.trie.reads_on(self.guards.data[guard + NODE], column, self.emptiness):
                return False
            guard = self.guards.data[guard + OTHERS]
        end = self.end.data[phrase]
        guard = self.legs.data[leg + GUARDS]
        while guard >= 0:
            if self.guards.data[guard + EMPTY] != NONE:
                self.predict(self.guards.data[guard + EMPTY], end)
            guard = self.guards.data[guard + OTHERS]
        top = self.legs.data[leg + TOP]
        state = self.state_for(self.legs.data[top + KEY], self.legs.data[top + BEGIN], end)
        self.add_link(state, self.legs.data[leg + STATE], phrase, PLAIN_STEP)
        return True

    def leg_from(self, cell: int, label: int) -> int:
        leg = self.cell_legs.data[cell] if cell < self.cell_legs.size else NONE
        while leg != NONE and self.legs.data[leg + LABEL] != label:
            leg = self.legs.data[leg + BESIDE]
        return leg

    def group_of(self, label: int) -> int:
        symbol = self.transitions.label_symbol.data[label]
        return NONE if symbol < 0 else self.group.data[self.transitions.base.data[symbol]]

    def phrase_in(self, cell: int, label: int) -> int:
        """A recent phrase of the cell with this label, or NONE."""
        entry = layout.newest_entry(self.cells.data, cell)
        for _ in range(_PHRASES_SEARCHED):
            if entry < 0 or self.key.data[self.kept.data[entry]] == ~label:
                return NONE if entry < 0 else self.kept.data[entry]
            entry = self.kept.data[entry + ENTRY_NEXT]
        return NONE

    def empty_phrase(self, symbol: int, position: int) -> int:
        """The symbol's one empty phrase here, or NONE if it has none or several."""
        cell = self.cell_at(position, symbol)
        entry = NONE if cell < 0 else layout.newest_entry(self.cells.data, cell)
        found = NONE
        while entry >= 0:
            if self.end.data[self.kept.data[entry]] == position:
                if found != NONE:
                    return NONE
                found = self.kept.data[entry]
            entry = self.kept.data[entry + ENTRY_NEXT]
        return found

    def note_chain(self, cell: int, label: int) -> int:
        """The first leg, or NONE. It retraces what an earlier phrase with this label did, so no goal is run."""
        earlier = self.phrase_in(cell, label)
        if earlier == NONE:
            return NONE
        first, above = self.legs.size, NONE
        in_place = 0
        while above == NONE:
            height = self.legs.size
            if not self.climb(cell, label, self.end.data[earlier]):
                self.legs.size = height
                break
            begin = self.legs.data[self.legs.size - LEG_SIZE + BEGIN]
            in_place = in_place + 1 if begin == layout.cell_position(self.cells.data, cell) else 0
            if in_place > self.cells_here.data[begin]:  # it goes round a cycle
                self.legs.size = first
                return NONE
            label = ~self.legs.data[self.legs.size - LEG_SIZE + KEY]
            cell = self.cell_at(begin, self.transitions.label_symbol.data[label])
            above = self.leg_from(cell, label)
        length = 0 if above == NONE else self.legs.data[above + LENGTH]
        if self.legs.size == first or length + (self.legs.size - first) // LEG_SIZE < self.shortest:
            self.legs.size = first
            return NONE
        self.has_chains, self.keeps_runs = True, False
        leg = self.legs.size
        while leg > first:
            leg -= LEG_SIZE
            self.join(leg, above)
            above = leg
        return first

    def climb(self, cell: int, label: int, end: int) -> bool:
        """Add the legs from a phrase to the one that it completes, if it can do nothing else."""
        wait = self.only_wait(cell, label)
        if wait == NONE or cell in self.start_cells:
            return False
        bundle, move = self.waits.data[wait + BUNDLE], self.waits.data[wait + MOVE]
        part, begin = NONE, layout.cell_position(self.cells.data, cell)
        if bundle != NONE:
            member = self.extents.data[BUNDLE_SIZE * bundle + FIRST]
            if self.extents.data[BUNDLE_SIZE * bundle + LAST] != member + MEMBER_SIZE:
                return False
            part, begin = self.members.data[member], self.members.data[member + START]
        group = self.group_of(label)
        while self.transitions.find_ways(move, label):
            item, finished = self.transitions.way_on, self.transitions.way_up
            tail = NONE if item == NONE else self.empty_move(item)
            if tail < NONE or (tail == NONE) == (finished == NONE):
                return False
            leg = self.legs.size
            self.legs.extend_to(leg + LEG_SIZE, NONE)
            legs = self.legs.data
            legs[leg + KEY] = item if finished == NONE else ~finished
            legs[leg + BY_STEP] = self.transitions.step_on if finished == NONE else self.transitions.step_up
            legs[leg + BEGIN], legs[leg + PART], legs[leg + WAITING] = begin, part, item
            legs[leg + CELL_OF_LEG], legs[leg + LABEL] = cell, label
            if finished != NONE:
                return self.group_of(finished) == group
            cell, move = NONE, tail
            part = self.empty_phrase(self.transitions.trie.symbol_of(tail), end)
            if part == NONE:
                return False
            label = ~self.key.data[part]
        return False

    def only_wait(self, cell: int, label: int) -> int:
        """The cell's one wait that may take the label without reading on, or NONE if there are none or several."""
        found, wait = NONE, layout.newest_wait(self.cells.data, cell)
        while wait >= 0:
            move = self.waits.data[wait + MOVE]
            if not self.transitions.refuses(move, label) and not self.must_read_on(move):
                if found != NONE:
                    return NONE
                found = wait
            wait = self.waits.data[wait + NEXT]
        return found

    def must_read_on(self, move: int) -> bool:
        """Whether a token must follow the move in its rules. Then a guard can tell that it comes to nothing."""
        trie = self.transitions.trie
        node = trie.origin_of(move)
        return not (trie.ends_a_rule(node) or trie.has_test(node)) and self.empty_move(node) == NONE

    def empty_move(self, item: int) -> int:
        """The item's move over a phrase that may be empty: NONE if it has none, and less if none can be relied on."""
        found = NONE
        for move in self.transitions.trie.phrase_moves(item):
            emptiness = self.emptiness.data[self.transitions.base.data[self.transitions.trie.symbol_of(move)]]
            if emptiness == SOMETIMES_EMPTY or emptiness and found != NONE:
                return NONE - 1
            found = move if emptiness else found
        return found

    def join(self, leg: int, above: int) -> int:
        """Put a leg under the chain above it."""
        legs = self.legs.data
        # In place of a start, its state has the number of the leg.
        state = self.add_state(0, NONE - 1 - leg, self.newest_cell.size - 1)
        self.add_link(state, legs[leg + PART], NONE if above == NONE else legs[above + STATE], legs[leg + BY_STEP])
        legs[leg + STATE], legs[leg + ABOVE] = state, above
        legs[leg + TOP] = leg if above == NONE else legs[above + TOP]
        legs[leg + LENGTH] = 1 if above == NONE else legs[above + LENGTH] + 1
        legs[leg + GUARDS] = NONE if above == NONE else legs[above + GUARDS]
        if legs[leg + WAITING] != NONE:
            empty = self.transitions.label_symbol.data[legs[above + LABEL]] if legs[leg + KEY] >= 0 else NONE
            node = self.transitions.trie.origin_of(legs[leg + WAITING])
            legs[leg + GUARDS] = self.guarded(legs[leg + GUARDS], node, empty)
        cell = legs[leg + CELL_OF_LEG]
        wait = NONE if cell == NONE else layout.newest_wait(self.cells.data, cell)
        while wait >= 0:
            move, wait = self.waits.data[wait + MOVE], self.waits.data[wait + NEXT]
            if self.must_read_on(move):
                legs[leg + GUARDS] = self.guarded(legs[leg + GUARDS], self.transitions.trie.origin_of(move), NONE)
        if cell != NONE:
            self.cell_legs.extend_to(cell + 1, NONE)
            legs[leg + BESIDE], self.cell_legs.data[cell] = self.cell_legs.data[cell], leg
        return 0

    def guarded(self, guards: int, node: int, empty: int) -> int:
        guard = guards
        while guard >= 0:
            if self.guards.data[guard + NODE] == node and self.guards.data[guard + EMPTY] == empty:
                return guards
            guard = self.guards.data[guard + OTHERS]
        self.guards.append(node)
        self.guards.append(empty)
        self.guards.append(guards)
        return self.guards.size - GUARD_SIZE

    # Unfolding. A skipped state leads only to its top, so no reader can have come to it before.

    def unfold(self, top: int) -> int:
        """Put in place of the state's links over chains the links that they stand for."""
        if self.unfolding != NONE:
            self.recover()
        link = self.first_link.data[top]
        while link >= 0:
            left = self.links.data[link + LEFT]
            if left >= 0 and self.start.data[left] < NONE:
                self.unfolding = top
                self.unfold_link(top, link, False)
                self.drop_link(top, link)
                self.unfolding = NONE
            link = self.links.data[link + NEXT]
        return 0

    def unfold_link(self, top: int, link: int, again: bool) -> int:
        """Climb from the foot to a state that is there already; or `again`, all the way, adding what is missing."""
        end = self.end.data[top]
        if self.made.get(self.key.data[top], self.start.data[top], end) < 0:
            self.check_room()
            self.list_states_round(top)
        leg, below = NONE - 1 - self.start.data[self.links.data[link + LEFT]], self.links.data[link + RIGHT]
        while leg != NONE:
            legs = self.legs.data
            above = legs[leg + ABOVE]
            state = self.made.get(legs[leg + KEY], legs[leg + BEGIN], end)
            if state < 0 and legs[above + UNDER] == top:
                state = legs[above + UNFOLDED]
            is_new = state < 0
            if is_new:
                state = self.add_unfolded(legs[leg + KEY], legs[leg + BEGIN], end)
                legs[above + UNFOLDED], legs[above + UNDER] = state, top
                if legs[leg + KEY] < 0 and not self.is_retired:
                    self.keep_phrase(self.cell_of(state), state)
            left, right = legs[leg + PART], below
            if legs[leg + CELL_OF_LEG] == NONE:
                left, right = below, self.made.get(~legs[leg + LABEL], end, end)
            if not again or (left, right, legs[leg + BY_STEP]) not in Cells.links_of(self, state):
                self.add_link(state, left, right, legs[leg + BY_STEP])
            below, leg = state, above if is_new or again else NONE
        return 0

    def list_states_round(self, top: int) -> int:
        """The states with one end stand together."""
        end = self.end.data[top]
        state = top
        while state and self.end.data[state - 1] == end:
            state -= 1
        while state < self.key.size and self.end.data[state] == end:
            self.made.set_default(self.key.data[state], self.start.data[state], end, state)
            state += 1
        return 0

    def recover(self) -> int:
        """Finish the link whose unfolding was interrupted, and take it off the list."""
        top = self.unfolding
        self.made = Index()
        for state in range(self.key.size):
            self.made.set_default(self.key.data[state], self.start.data[state], self.end.data[state], state)
        for link in self.folded_links(top):
            self.unfold_link(top, link, True)
        for link in self.folded_links(top):
            self.drop_link(top, link)
        self.unfolding = NONE
        return 0

    def folded_links(self, top: int) -> list[int]:
        found = []
        link = self.first_link.data[top]
        while link >= 0:
            if self.links.data[link + LEFT] >= 0 and self.start.data[self.links.data[link + LEFT]] < NONE:
                found.append(link)
            link = self.links.data[link + NEXT]
        return found

    def unfold_all(self) -> int:
        """This takes time and room for every phrase that the input has, which may be the square of its length."""
        if self.has_chains:
            clock = Clock(self.transitions.program.limits)
            for state in range(self.key.size):
                self.unfold(state)
                if state % 1024 == 0:
                    clock.check()
            self.has_chains = False
        return 0

    def links_of(self, state: int) -> Iterator[Link]:
        if self.has_chains:
            self.unfold(state)
        return Cells.links_of(self, state)

    def phrases_at(self, symbol: int, position: int) -> list[int]:
        cell = self.cell_at(position, symbol)
        if self.has_chains and 0 <= cell < self.cell_legs.size and self.cell_legs.data[cell] != NONE:
            self.unfold_all()
        return self.phrases_in(cell)
