"""The one chart controller: the five actions of PAMPS, filtered by prediction and by lookahead.

    try-W   a word that was predicted                                   gives the phrase  w
    try-L   phrase B,  rule A -> B C ...,  A predicted,  C may be next  gives the goal    A -> B . C ...
    try-D   phrase B,  rule A -> B,        A predicted,  A may end      gives the phrase  A
    try-C   goal A -> ... . B C ...,  phrase B,  C may be next          gives the goal    A -> ... B . C ...
    try-R   goal A -> ... . B,        phrase B,  A may end              gives the phrase  A

The goals of a *bundle* differ only in their start, and are filtered and moved together. A *cell* is a
symbol predicted at a position; it holds the moves that wait for the symbol there and the phrases that
begin there. Whichever of a goal and a phrase comes later meets the other, so positions need not lie on
a line. A phrase at the foot of a long right recursion takes a short cut (chains.py).
Everything here is a number: what a number means is known to `Transitions`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from logicparse.chart import chains, layout, overgrowth
from logicparse.chart.chains import Chains
from logicparse.chart.layout import (
    ATTEMPT_SIZE,
    BUNDLE,
    CELL,
    DERIVES,
    ENTRY_NEXT,
    MOVE,
    NEXT,
    ROW_ENTRY_SIZE,
    RUN_SIZE,
    STEP,
    WAIT_SIZE,
)
from logicparse.compiler import nodes
from logicparse.compiler.codes import BEGINS, NONE, OPENING, PLAIN_STEP
from logicparse.compiler.lookahead import Column
from logicparse.compiler.transitions import Transitions
from logicparse.errors import LimitError
from logicparse.support import pointers

_BETWEEN_CHECKS = 1 << 15


class Chart(Chains):
    def __init__(self, transitions: Transitions, in_order: bool) -> None:
        """`in_order` promises that no state will end at a position once a later one has been added."""
        Chains.__init__(self, transitions, in_order)
        self.in_order = in_order
        self.trie = self.transitions.trie
        self.records = self.trie.records
        self.primitive = self.transitions.primitive
        # Gives (label, end) for each phrase of a symbol that has no rules; of words too, if `asks_words`.
        self.ask: Callable[[int, int], Iterable[tuple[int, int]]] = _nothing
        self.asks_words = False
        self.words = 0
        self.skipping = NONE  # a category that has phrases without links
        self.resting = NONE  # a category whose rules give only its empty phrase; `add_skipped` gives the others
        self.long_input = chains.LONG_INPUT if in_order else NONE

        self.bundle_waits = self.loan.ints("bundle_waits")  # pairs: where its waits begin and end

        self.columns: list[Column] = []
        self.has_phrases = self.loan.ints("has_phrases")  # by position: whether any begin there
        self.position = NONE
        self.next_cell = 0
        self.next_check = 0

    # The five actions. All but the first only note an attempt, if it `fits` the lookahead at `self.position`;
    # `make_runs` then carries out the attempts of one phrase together.

    def try_w(self, label: int, start: int, end: int) -> int:
        if self.find_cell(start, self.transitions.label_symbol.data[label]) < 0:
            return NONE
        before = self.key.size
        state = self.hashed_state(~label, start, end)
        self.words += self.key.size - before
        return state

    def try_each_w(self, labels: Iterable[int], start: int, end: int) -> int:
        for label in labels:
            self.try_w(label, start, end)
        return 0

    def try_l(self, item: int, step: int, fits: bool) -> int:
        return self.attempt(NONE, item, step, fits)

    def try_d(self, label: int, step: int, fits: bool) -> int:
        return self.attempt(NONE, ~label, step, fits)

    def try_c(self, bundle: int, item: int, step: int, fits: bool) -> int:
        return self.attempt(bundle, item, step, fits)

    def try_r(self, bundle: int, label: int, step: int, fits: bool) -> int:
        return self.attempt(bundle, ~label, step, fits)

    def attempt(self, bundle: int, key: int, step: int, fits: bool) -> int:
        """It is written either way, which costs less than a branch that the processor cannot predict."""
        attempts, at = self.attempts.data, self.attempts.size
        attempts[at + BUNDLE], attempts[at + DERIVES], attempts[at + STEP] = bundle, key, step
        self.attempts.size = at + ATTEMPT_SIZE * fits
        return 0

    def leave_room(self) -> int:
        """There is always room for the next two attempts, which is as many as a plain move or a step makes."""
        wanted = self.attempts.size + 2 * ATTEMPT_SIZE
        return self.attempts.reserve(wanted) if wanted > self.attempts.capacity else 0

    # The agenda is the cells and states not yet taken, in the order that they were made.

    def close(self) -> int:
        """Act until nothing new follows."""
        try:
            return self.work_agenda()
        except LimitError as error:
            overgrowth.explain(error, self)
            if self.waits.size:
                self.transitions.blame(error, self.waits.data[self.waits.size - WAIT_SIZE + MOVE])
            raise

    def work_agenda(self) -> int:
        self.attempts.size = 0  # an error may have left some
        while True:
            if self.key.size + self.waits.size + self.runs.size + self.targets.size + self.links.size > self.next_check:
                self.check_limits()
            if self.next_cell < self.cells_made:
                self.next_cell += 1
                self.open_rules(self.next_cell - 1)
            elif self.next_state < self.key.size:
                state = self.next_state
                self.next_state += 1
                if self.key.data[state] < 0:
                    self.take_phrase(state)
                elif self.start.data[state] >= 0:
                    self.take_goals(state)
            else:
                return 0 if self.keeps_runs else self.file_links()

    def take_phrase(self, phrase: int) -> int:
        start = self.start.data[phrase]
        cell = self.find_cell(start, self.transitions.label_symbol.data[~self.key.data[phrase]])
        self.look(self.end.data[phrase])
        is_chained = self.seeks_chains and self.take_chain(cell, phrase, self.column)
        self.keep_phrase(cell, phrase)
        self.has_phrases.data[start] = 1
        wait = NONE if is_chained else layout.newest_wait(self.cells.data, cell)
        while wait >= 0:
            pointers.prefetch(self.waits.data, wait - 16 * WAIT_SIZE)  # the cell's older waits lie just before
            self.meet(self.waits.data[wait + BUNDLE], self.waits.data[wait + MOVE], phrase)
            self.leave_room()
            wait = self.waits.data[wait + NEXT]
        return self.make_runs(phrase, start, self.position, False)

    def take_goals(self, goal: int) -> int:
        """A goal, and with it those next on the agenda that join the same bundle and have no phrase to meet."""
        keys, ends, after = self.key.data, self.end.data, goal + 1
        item, end = keys[goal], ends[goal]
        if not self.has_phrases.data[end]:
            while after < self.key.size and keys[after] == item and ends[after] == end and self.start.data[after] >= 0:
                after += 1
        self.next_state = after
        bundle = self.join_bundle(goal, after)
        if bundle == self.bundle_count:
            self.bundle_count += 1
            self.bundle_waits.append(self.waits.size)
            self.await_moves(bundle, item, end)
            return self.bundle_waits.append(self.waits.size)
        if self.has_phrases.data[end]:
            wait = self.bundle_waits.data[2 * bundle]
            while wait < self.bundle_waits.data[2 * bundle + 1]:
                self.meet_old_phrases(wait)
                wait += WAIT_SIZE
        return 0

    def await_moves(self, bundle: int, item: int, position: int) -> int:
        """Wait for each symbol that the item and the lookahead allow. At a root, `bundle` is NONE."""
        column = self.columns[position]
        if column.awaited is not None:
            column = column.awaited
        fan, nullable = nodes.fan_of(self.records.data, item), self.transitions.nullable
        has_empty, fans, flags = self.transitions.has_empty, self.trie.fans.data, column.flags
        for at in range(fan + 1, fans[fan], 2):
            category, move = fans[at], fans[at + 1]
            if flags[category] & BEGINS or (
                has_empty
                and nullable.data[category]
                and self.trie.passes_empty(nodes.origin_of(self.records.data, move), column, nullable, 0)
            ):
                call = category if self.transitions.is_plain else nodes.symbol_of(self.records.data, move)
                self.await_move(bundle, move, call, position)
                fans = self.trie.fans.data  # a meeting may have added items
        if not nodes.word_bits_of(self.records.data, item) & column.word_bits:
            return 0
        if column.is_open and self.transitions.is_plain:
            move = self.trie.word_child.data[item]
            while move >= 0:
                self.await_move(bundle, move, nodes.symbol_of(self.records.data, move), position)
                move = self.trie.sibling.data[move]
        elif column.is_open:
            for symbol in self.trie.words_after(nodes.origin_of(self.records.data, item)):
                self.await_word(bundle, item, symbol, position)
        for index in range(column.words.size):
            self.await_word(bundle, item, column.words.data[index], position)
        return 0

    def await_word(self, bundle: int, item: int, symbol: int, position: int) -> int:
        for patterned in range(self.trie.kinds_of_word):
            move = self.transitions.word_move(item, symbol, patterned)
            while move >= 0:
                self.await_move(bundle, move, symbol, position)
                move = self.trie.alike.data[move]
        return 0

    def await_move(self, bundle: int, move: int, symbol: int, position: int) -> int:
        cell = self.find_cell(position, symbol)
        if cell == NONE:
            cell = self.add_cell(symbol, position)
            self.trie.prefetch_rules(symbol)
        # A large grammar is not in the processor's cache, and these are read if the symbol is found.
        pointers.prefetch(self.records.data, nodes.NODE_SIZE * move)
        pointers.prefetch(self.row_of.data, ROW_ENTRY_SIZE * move)
        wait = self.add_wait(cell, bundle, move)
        return 0 if layout.newest_entry(self.cells.data, cell) == NONE else self.meet_old_phrases(wait)

    def meet_old_phrases(self, wait: int) -> int:
        """The newest member of the wait's bundle meets the phrases that are in the cell already."""
        cell = self.waits.data[wait + CELL]
        entry = layout.newest_entry(self.cells.data, cell)
        while entry >= 0:
            phrase = self.kept.data[entry]
            self.look(self.end.data[phrase])
            self.meet(self.waits.data[wait + BUNDLE], self.waits.data[wait + MOVE], phrase)
            self.make_runs(phrase, layout.cell_position(self.cells.data, cell), self.position, True)
            entry = self.kept.data[entry + ENTRY_NEXT]
        return 0

    def meet(self, bundle: int, move: int, phrase: int) -> int:
        """A move meets a phrase. A move without arguments is its own outcome."""
        records = self.records.data
        if nodes.has_trait(records, move, nodes.ASKS):
            return self.meet_label(bundle, move, ~self.key.data[phrase])
        allowed = self.allowed(move)
        category, step = nodes.category_of(records, move), nodes.rule_at(records, move) + 1
        goes_on, may_end = allowed & nodes.GOES_ON != 0, allowed & nodes.MAY_END != 0
        if bundle == NONE:
            self.try_l(move, PLAIN_STEP, goes_on)
            return self.try_d(category, step, may_end)
        self.try_c(bundle, move, PLAIN_STEP, goes_on)
        return self.try_r(bundle, category, step, may_end)

    def meet_label(self, bundle: int, move: int, label: int) -> int:
        if self.allowed(nodes.origin_of(self.records.data, move)) and not self.transitions.clashes(move, label):
            step = self.transitions.outcome(move, label, self.column)
            while step >= 0:
                self.take_step(bundle, step)
                self.leave_room()
                step = self.transitions.step_next.data[step]
        return 0

    def take_step(self, bundle: int, step: int) -> int:
        target = self.transitions.step_target.data[step]
        if target >= 0:
            fits = self.allowed(nodes.origin_of(self.records.data, target)) & nodes.GOES_ON != 0
            return self.try_l(target, step, fits) if bundle == NONE else self.try_c(bundle, target, step, fits)
        fits = self.column.precedes(self.transitions.base.data[self.transitions.label_symbol.data[~target]])
        return self.try_d(~target, step, fits) if bundle == NONE else self.try_r(bundle, ~target, step, fits)

    # Prediction.

    def open_input(self, symbol: int) -> int:
        """Predict the start symbol at the first position.

        On a short sentence that is half of all prediction. Without arguments and empty phrases it depends only on the
        lookahead, so it is remembered.
        """
        self.look(0)
        is_repeatable = self.has_rows and not self.cells_made and not self.column.is_open
        key = (symbol, self.column.number)
        if is_repeatable and (saved := self.transitions.openings.get(key)) is not None:
            self.restore_cells(saved)
            self.next_cell = self.cells_made
        self.predict_start(symbol, 0)
        if is_repeatable and saved is None:
            self.close()
            if not self.key.size:
                self.transitions.openings[key] = self.save_cells()
        return 0

    def open_rules(self, cell: int) -> int:
        symbol = layout.cell_symbol(self.cells.data, cell)
        position = layout.cell_position(self.cells.data, cell)
        if self.asks_words if symbol < 0 else self.primitive.data[self.transitions.base.data[symbol]] != 0:
            for label, end in self.ask(symbol, position):
                self.try_w(label, position, end)
            return 0
        root = NONE if symbol < 0 else self.trie.root.data[self.transitions.base.data[symbol]]
        if root == NONE:
            return 0
        self.look(position)
        if not nodes.has_trait(self.records.data, root, nodes.ASKS):
            rule = nodes.rule_at(self.records.data, root)
            if rule >= 0:
                self.try_d(symbol, rule + 1, self.allowed(root) & nodes.MAY_END != 0 or symbol == self.resting)
                self.make_runs(NONE, position, position, False)
            return 0 if symbol == self.resting else self.await_moves(NONE, root, position)
        step = self.transitions.outcome(symbol, OPENING, self.column)
        while step >= 0:
            target = self.transitions.step_target.data[step]
            if target >= 0 and not self.transitions.solutions[step]:
                self.await_moves(NONE, target, position)
            else:
                self.look(position)
                self.take_step(NONE, step)
                self.make_runs(NONE, position, position, False)
            step = self.transitions.step_next.data[step]
        return 0

    def add_skipped(self, start: int, end: int) -> int:
        """A phrase of the resting category."""
        self.skipping = self.resting
        return self.hashed_state(~self.resting, start, end)

    def states_skipped(self, state: int) -> int:
        """How many states a phrase from `add_skipped` stands for: a word, a goal and a phrase for each token."""
        if self.skipping == NONE or self.key.data[state] != ~self.skipping or self.first_link.data[state] >= 0:
            return 0
        return 3 * (self.end.data[state] - self.start.data[state])

    # Lookahead.

    def add_position(self, column: Column) -> int:
        if self.in_order:
            self.begin_column(len(self.columns))
        if len(self.columns) == self.long_input:
            self.seek_chains()
        self.transitions.reach(len(self.columns))
        self.has_phrases.append(0)
        self.add_room_for_cells()
        self.columns.append(column)
        return len(self.columns) - 1

    def look(self, position: int) -> int:
        if position != self.position:
            self.position = position
            self.column = self.columns[position]
        return 0

    def allowed(self, node: int) -> int:
        """GOES_ON, MAY_END, both or neither."""
        verdict = nodes.verdict_of(self.records.data, node)
        if verdict >> nodes.VERDICT_BITS != self.column.number:
            verdict = self.trie.judge(node, self.column, self.transitions.nullable)
        return verdict & (nodes.GOES_ON | nodes.MAY_END)

    # Limits.

    def check_limits(self) -> int:
        """Once in so many ints of growth."""
        ints = self.key.size + self.waits.size + self.runs.size + self.targets.size + self.links.size
        self.next_check = ints + int(max(min(_BETWEEN_CHECKS, (self.room() - self.size()) / 2), 0))
        self.transitions.clock.check()
        return self.check_room()

    # For those who read a finished chart.

    def retire(self) -> None:
        """Free all but the states and links. No more can be added, and no cell can be asked for."""
        self.file_links()
        self.is_retired = True
        self.forget_cells()
        for table in (self.bundle_waits, self.extents, self.unfiled, self.has_phrases):
            table.release()

    def gather(self, roots: Iterable[int]) -> int:
        """A new state above some phrases, so that a forest has one top. It is not put on the agenda."""
        state = self.add_unfolded(0, NONE, NONE)
        self.targets.append(state)
        for root in roots:
            self.runs.reserve(self.runs.size + RUN_SIZE)
            self.add_run(NONE, root, PLAIN_STEP, self.targets.size - 1)
        if not self.keeps_runs:
            self.file_links()
        return state


def _nothing(symbol: int, position: int) -> tuple[()]:
    return ()
