"""Forward probabilities, after Stolcke and after Zhu et al., and the beam that prunes by them.

    before(g, L)     =  predicted(start of g, L) * inside(g),  for a goal g that can finish the label L
    predicted(j, A)  =  the sum, over goals g that end at j, of  before(g, L) * tail of g to L past B * corner(B, A)
    prefix(j, w)     =  the sum of  before(g, L) * tail of g to L past w,  and of  predicted(j, A) * A begun with w

A tail includes the mass of what is still to come (see network.py), so only finite sentences are counted, and a goal
counts for no more than the labels that can still agree with what is round it.
"""

from __future__ import annotations

import math
from math import exp, log

from logicparse.chart import layout
from logicparse.chart.controller import Chart
from logicparse.compiler.codes import NONE
from logicparse.compiler.transitions import Transitions
from logicparse.support.arrays import Floats, Index, Ints
from logicparse.weights.equations import log_add
from logicparse.weights.passes import WeightPasses
from logicparse.weights.prefixes.corners import left_corners
from logicparse.weights.prefixes.network import Sums
from logicparse.weights.prefixes.sparse import Matrix, Multiplier, Vector

INFINITY_ = math.inf
# In `Forward.slots`, the third part of a key: a label that is predicted, or the call that it answers.
OF_LABEL, OF_CALL = 0, 1


class Tails:
    """A network's sums as flat arrays. If it `is_bare`, its items are nodes of the trie and its labels categories."""

    def __init__(self, sums: Sums, is_bare: bool) -> None:
        self.is_bare = is_bare
        self.has_zeros = 0 in sums.weights
        self.roots = frozenset(sums.roots)
        self.first = Ints()  # by item, its first tail
        self.label, self.weight = Ints(), Floats()  # by tail: what it finishes, and its log weight
        # By tail, what it takes first. After the tails, `words` has a row for each label: the words that begin it.
        self.phrases, self.words = Matrix(), Matrix()
        tails, totals = sums.tails()
        for item, by_label in sorted(tails.items()):
            self.first.extend_to(item + 1, self.label.size)
            for label, tail in by_label.items():
                self.label.append(label)
                self.weight.append(log(totals[item][label]) if totals[item][label] else -INFINITY_)
                for taken, weight in tail.phrases.items():
                    self.phrases.add(taken, weight)
                self.phrases.end_row()
                self.add_words(tail.words)
        self.first.append(self.label.size)
        beginnings = sums.tails_after(tails, sums.reach(sums.empty_mass, 0.0))
        corners = left_corners(beginnings)
        self.labels = max([*sums.mass, *sums.roots, *beginnings], default=0) + 1
        self.corners = Matrix()
        for label in range(self.labels):
            if label in corners:
                for taken, weight in zip(corners[label][0].tolist(), corners[label][1].tolist(), strict=True):
                    self.corners.add(taken, weight)
            self.corners.end_row()
            self.add_words(beginnings[label].words if label in beginnings else {})
        self.multiplier = Multiplier(max(self.labels, len(sums.network.words)))

    def add_words(self, words: dict[int, float]) -> int:
        if words:
            for taken in sorted(words, reverse=True):
                self.words.add(~taken, words[taken])
        return self.words.end_row()


class Forward:
    def __init__(self, passes: WeightPasses, tails: Tails, beam: float) -> None:
        self.passes = passes
        self.chart: Chart = passes.chart
        self.transitions: Transitions = passes.chart.transitions
        self.tails = tails
        self.beam = beam
        self.pruned = False
        self.slots = Index()  # (position, label, OF_LABEL) -> its index in `predictions`
        self.predictions, self.wanted, self.active = Vector(), Vector(), Vector()
        self.frontier = Vector()  # rows of `tails.words`, each with the weight of all before it
        # By position: where its part of the frontier begins, whether a sentence may, and the weight of those that end.
        self.first_row, self.begins, self.endings = Ints(), Ints(), Floats()
        self.first_row.append(0)
        self.kept = Ints()  # the goals or waits that the beam leaves
        self.first_state = self.first_bundle = self.first_cell = 0

    def complete(self, position: int, begins: bool) -> int:
        """Score the position that the controller has just finished, and prune it."""
        self.begins.append(begins)
        self.endings.append(-INFINITY_)
        floor, is_summed = -INFINITY_, False
        for state in range(self.first_state, self.chart.key.size):
            key = self.chart.key.data[state]
            if self.chart.end.data[state] != position:
                continue
            if key >= 0:
                if not is_summed:
                    self.passes.sum_inside(state)
                    is_summed = self.chart.keeps_runs  # a schedule's pass takes the whole column
                if self.beam < INFINITY_ and self.chart.start.data[state] != position:
                    weight = self.of_goal(state)
                    floor = max(floor, weight - self.beam) if weight < INFINITY_ else floor
            elif self.begins.data[self.chart.start.data[state]] and ~key in self.tails.roots:
                self.passes.sum_inside(state)
                self.endings.data[position] = log_add(self.endings.data[position], self.passes.inside.data[state])
        self.active.clear()
        for bundle in range(self.first_bundle, self.chart.bundle_count):
            if floor > -INFINITY_:
                self.drop_goals(position, bundle, floor)
            self.take_bundle(position, bundle)
        self.predict(position, begins)
        self.first_row.append(self.frontier.index.size)
        if floor > -INFINITY_:
            self.drop_waits(position)
        self.first_state = self.chart.key.size
        self.first_bundle = self.chart.bundle_count
        self.first_cell = self.chart.cell_count()
        return 0

    def item_of(self, goal: int) -> int:
        """The goal's item in the network, or NONE if it is in no sentence."""
        item = self.chart.key.data[goal]
        item = self.transitions.trie.origin_of(item) if self.tails.is_bare else item
        return item if item + 1 < self.tails.first.size else NONE

    def before(self, goal: int, tail: int) -> float:
        """The weight of all that lies round the goal's phrase and to the left of the goal's end."""
        slot = self.slots.get(self.chart.start.data[goal], self.tails.label.data[tail], OF_LABEL)
        return -INFINITY_ if slot < 0 else self.predictions.logs.data[slot] + self.passes.inside.data[goal]

    def of_goal(self, goal: int) -> float:
        total = -INFINITY_
        item = self.item_of(goal)
        if item != NONE:
            for tail in range(self.tails.first.data[item], self.tails.first.data[item + 1]):
                total = log_add(total, self.before(goal, tail) + self.tails.weight.data[tail])
        return total

    def take_bundle(self, position: int, bundle: int) -> int:
        """Weigh each tail of the bundle's item. A goal that began here is part of the left-corner closure."""
        members, extents = self.chart.members.data, self.chart.extents.data
        first, last = layout.bundle_first(extents, bundle), layout.bundle_last(extents, bundle)
        item = self.item_of(layout.member_goal(members, first)) if first < last else NONE
        if item == NONE:
            return 0
        for tail in range(self.tails.first.data[item], self.tails.first.data[item + 1]):
            largest, total = -INFINITY_, 1.0
            member = first
            while member < last:
                if layout.member_start(members, member) != position:
                    term = self.before(layout.member_goal(members, member), tail)
                    if term > largest:
                        largest, total = term, 1 + total * exp(largest - term) if largest > -INFINITY_ else 1
                    elif term - largest <= 0:
                        total += exp(term - largest)
                member += layout.MEMBER_SIZE
            weight = largest if total == 1 else largest + log(total)
            self.active.add(tail, weight)
            self.add_to_frontier(tail, weight)
        return 0

    def add_to_frontier(self, row: int, weight: float) -> int:
        if weight > -INFINITY_ and self.tails.words.begin.data[row] < self.tails.words.begin.data[row + 1]:
            self.frontier.add(row, weight)
        return 0

    def predict(self, position: int, begins: bool) -> int:
        self.wanted.clear()
        self.tails.multiplier.multiply(self.active, 0, self.active.index.size, self.tails.phrases, self.wanted)
        if begins:
            for label in sorted(self.tails.roots):
                self.wanted.add(label, 0)
        first = self.predictions.index.size
        self.tails.multiplier.multiply(self.wanted, 0, self.wanted.index.size, self.tails.corners, self.predictions)
        for slot in range(first, self.predictions.index.size):
            label = self.predictions.index.data[slot]
            self.slots.set_default(position, label, OF_LABEL, slot)
            if self.beam < INFINITY_:
                self.slots.set_default(position, self.transitions.label_symbol.data[label], OF_CALL, slot)
            self.add_to_frontier(self.tails.label.size + label, self.predictions.logs.data[slot])
        return 0

    # The beam.

    def drop_goals(self, position: int, bundle: int, floor: float) -> int:
        members, extents = self.chart.members.data, self.chart.extents.data
        self.kept.size = 0
        member = layout.bundle_first(extents, bundle)
        while member < layout.bundle_last(extents, bundle):
            goal = layout.member_goal(members, member)
            weight = floor if layout.member_start(members, member) == position else self.of_goal(goal)
            if weight < floor:
                # A goal that is in no sentence at all is no loss.
                self.pruned = self.pruned or weight > -INFINITY_ or self.tails.has_zeros
            else:
                self.kept.append(goal)
            member += layout.MEMBER_SIZE
        return self.chart.keep_goals(bundle, self.kept)

    def drop_waits(self, position: int) -> int:
        """A bundle that has lost all its goals stops waiting, and so do the rules that only they predicted."""
        waits, extents = self.chart.waits.data, self.chart.extents.data
        for cell in range(self.first_cell, self.chart.cell_count()):
            self.kept.size = 0
            wait = self.chart.first_wait(cell)
            while wait >= 0:
                bundle = layout.wait_bundle(waits, wait)
                if bundle == NONE:
                    call = self.transitions.trie.category_of(layout.wait_move(waits, wait))
                    call = self.transitions.base.data[call] if self.tails.is_bare else call
                    is_alive = self.slots.get(position, call, OF_CALL) >= 0
                else:
                    is_alive = layout.bundle_first(extents, bundle) < layout.bundle_last(extents, bundle)
                if is_alive:
                    self.kept.append(wait)
                wait = layout.next_wait(waits, wait)
            self.chart.keep_waits(cell, self.kept)
        return 0

    # What comes next. Each answer is whole only if the position's lookahead allowed what is asked about.

    def of_word(self, position: int, word: int) -> float:
        """The log prefix probability of the input up to the position, and then this word of the network."""
        total = -INFINITY_
        for at in range(self.first_row.data[position], self.first_row.data[position + 1]):
            weight = self.tails.words.entry(self.frontier.index.data[at], word)
            if weight > 0:
                total = log_add(total, self.frontier.logs.data[at] + log(weight))
        return total

    def of_end(self, position: int) -> float:
        return self.endings.data[position]

    def of_words(self, position: int) -> dict[int, float]:
        """`of_word` for every word that can come."""
        found = Vector()
        first, last = self.first_row.data[position], self.first_row.data[position + 1]
        self.tails.multiplier.multiply(self.frontier, first, last, self.tails.words, found)
        return dict(zip(found.index.store[: found.index.size], found.logs.store, strict=False))

    def entropy(self, position: int) -> float:
        """In nats, of the next word or the end; nan if nothing can come."""
        first, last = self.first_row.data[position], self.first_row.data[position + 1]
        return self.tails.multiplier.entropy(self.frontier, first, last, self.tails.words, self.endings.data[position])
