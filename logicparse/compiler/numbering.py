"""Numbers for terms, so that the controller need see nothing else.

An *item* is a node of the trie with the bindings that are still needed; a *label* is a phrase's term; a *call* is a
category with the bindings that it inherits. Each has one number, up to renaming of variables.
"""

from __future__ import annotations

from typing import Any

from logicparse.compiler.accounts import Accounts
from logicparse.compiler.codes import NO_SYMBOL, NONE
from logicparse.compiler.details import ENTER, NO_DETAIL, Detail
from logicparse.compiler.program import Program
from logicparse.compiler.sizes import without_growth
from logicparse.grammar.rules import NOT, open_goal
from logicparse.logic.terms import Term, Value, is_var, make
from logicparse.logic.unify import State, freeze, rebuild, thaw, walk
from logicparse.support import collector
from logicparse.support.arrays import Ints, consecutive

# Bindings and labels name their variables from different pools, so they never need renaming apart.
_ITEM_VARIABLES: list[Value] = []
LABEL_VARIABLES: list[Value] = []
_MASKED_ARGUMENTS = 30
_GROWING_CALLS = 3
_MOST_GUIDING_CALLS = 200


class Numbering(Accounts):
    def __init__(self, program: Program, optimistic: bool) -> None:
        Accounts.__init__(self, program)
        self.optimistic = optimistic
        self.static_items = self.trie.size
        self.details = program.details
        self.bindings: dict[int, Value] = {}
        self.items: dict[Any, int] = {}
        self.move_masks = Ints()
        self.primitive = Ints()  # by category
        self.primitive.extend_to(len(program.categories), 0)
        for category in program.primitives:
            self.primitive.store[category] = 1
        self.inherits = Ints()  # by category: whether its calls carry bindings
        for name in program.categories:
            self.inherits.append(name in program.modes.inheriting)

        # Categories, calls and labels share one numbering; a category is its own plain label.
        self.base = consecutive(0, len(program.categories))  # by call: its category
        self.label_symbol = consecutive(0, len(program.categories))
        self.terms: list[Value] = [None] * len(program.categories)
        self.label_masks = Ints()
        self.label_masks.extend_to(4 * len(program.categories), 0)
        self.labels: dict[Any, int] = {}
        self.calls: dict[Any, int] = {}
        self.lineage: dict[int, tuple[int, ...]] = {}
        self.codes: dict[int, list[dict[Any, int]]] = {}

        self.bare_labels = Ints()  # by -symbol: 0 until it is asked for
        self.bare_labels.extend_to(len(program.words), 0)

    # What a number stands for.

    def node_of(self, item: int) -> int:
        return self.trie.origin_of(item)

    def category_of(self, call: int) -> int:
        return self.base.data[call]

    def call_of(self, key: int) -> int:
        """The call that an item, or ~label, answers. For a word it is the word's symbol."""
        return self.label_symbol.data[~key] if key < 0 else self.trie.category_of(key)

    def detail_at(self, node: int) -> Detail:
        return self.details.get(node, NO_DETAIL)

    def state_at(self, item: int) -> State:
        """A kanren state that holds the item's bindings."""
        state: State = {}
        if item >= self.static_items:
            frozen = thaw(self.bindings[item], state)
            live = self.detail_at(self.trie.origin_of(item)).live
            for index in range(len(live)):
                state[live[index]] = frozen.args[index]
        return state

    # Labels and calls.

    def label(self, symbol: int, term: Value) -> int:
        """The number of a phrase's term. A word's symbol is below 0."""
        if term is None:
            return symbol
        key = (symbol, term) if type(term) is Term or type(term) is str else (symbol, term, type(term))
        label = self.labels.get(key, -1)
        if label < 0:
            label = self.labels[collector.lasting(key)] = self.add_entry(symbol, term, -1)
            if symbol >= 0:
                self.add_masks(self.label_masks, 4 * label, self.base.data[symbol], thaw(term, {}), {})
        return label

    def bare_label(self, symbol: int) -> int:
        """One label for all the tokens of this word; or -1, if some rule must see which it is."""
        if not self.bare_labels.data[-symbol]:
            is_seen = symbol in self.program.inspected_words
            self.bare_labels.data[-symbol] = -1 if is_seen else self.add_entry(symbol, None, -1)
        return self.bare_labels.data[-symbol]

    def given(self, symbol: int, term: Value) -> int:
        """The label of a phrase that comes from the input, whatever its variables are called."""
        if symbol >= 0 and self.base.data[symbol] in self.program.searches and not self.optimistic:
            raise self.program.lowered.procedures.needs_tokens(thaw(term, {}).args[0])
        return self.label(symbol, rebuild(term, {}, {}, LABEL_VARIABLES))

    def searched(self, symbol: int, term: Term) -> int:
        """The label of a phrase that a depth-first search gave."""
        self.largest_answer = max(self.largest_answer, term.size)
        return self.label(symbol, rebuild(term, {}, {}, LABEL_VARIABLES))

    def add_entry(self, symbol: int, term: Value, category: int) -> int:
        self.label_symbol.append(symbol)
        self.base.append(category)
        self.label_masks.extend_to(4 * self.base.size, 0)
        self.terms.append(term)
        self.charge(1, term)
        return self.base.size - 1

    def call(self, category: int, term: Value, state: State, opened_by: int = -1) -> int:
        """The symbol to predict for a nonterminal. `opened_by` is the call whose left corner it is."""
        if not self.inherits.data[category]:
            return category
        # A pending dif/2 goes down with the call; a step in an object has no use for one.
        is_step = self.primitive.data[category] and self.program.categories[category] != (NOT, 1)
        is_step = is_step and category not in self.program.searches
        term = rebuild(term, state, {}, _ITEM_VARIABLES) if is_step else freeze(term, state, _ITEM_VARIABLES)
        if (call := self.calls.get((category, term), NONE)) != NONE:
            return call
        if self.program.categories[category] in self.program.modes.guided:
            # Bindings that multiply at one position cost more than they save.
            self.new_calls += 1
            if self.new_calls > _MOST_GUIDING_CALLS:
                term = freeze(
                    self.program.modes.erase(open_goal(self.program.categories[category])), {}, _ITEM_VARIABLES
                )
        lineage = (*self.lineage.get(opened_by, ()), opened_by)[-50:] if opened_by >= 0 else ()
        if lineage and (category, term) not in self.calls:
            term = self.restricted(term, [self.terms[call] for call in lineage if self.base.data[call] == category])
        call = self.calls.get((category, term), NONE)
        if call == NONE:
            call = self.calls[collector.lasting((category, term))] = self.add_entry(self.base.size, term, category)
            self.lineage[call] = collector.lasting(lineage)
        return call

    def restricted(self, call: Value, ancestors: list[Value]) -> Value:
        """Left recursion that only ever adds to a call would predict for ever: forget what grows."""
        if len(ancestors) < _GROWING_CALLS:
            return call
        general = without_growth(call, ancestors[-_GROWING_CALLS])
        return call if general is None else rebuild(general, {}, {}, _ITEM_VARIABLES)

    # Items and their moves.

    def item_at(self, node: int, category: int, state: State) -> int:
        """The item for a node with these bindings, with a move for each nonterminal that may come next."""
        detail = self.details[node]
        frozen = freeze(make("", tuple([walk(variable, state) for variable in detail.live])), state, _ITEM_VARIABLES)
        key = (node, category, frozen)
        item = self.items.get(key, -1)
        if item >= 0:
            return item
        self.account(frozen, node)
        item = self.items[collector.lasting(key)] = self.add_item(node, -1, NO_SYMBOL, category)
        self.bindings[item] = frozen
        self.charge(1, frozen)
        is_corner = detail.kind == ENTER and self.trie.parent.data[self.trie.parent.data[node]] < 0
        for child in self.trie.phrase_moves(node):
            symbol = self.trie.symbol_of(child)
            pattern = self.detail_at(child).term
            call = symbol if pattern is None else self.call(symbol, pattern, state, category if is_corner else -1)
            move = self.add_item(child, item, call, category)
            self.add_masks(self.move_masks, 4 * (move - self.static_items), symbol, pattern, state)
        self.trie.list_fans(item)
        return item

    def add_item(self, node: int, parent: int, symbol: int, category: int) -> int:
        item = self.trie.add_item(node, parent, symbol, category)
        self.charge(0.5, None)
        self.move_masks.extend_to(self.move_masks.size + 4, 0)
        return item

    def word_move(self, item: int, symbol: int, patterned: int) -> int:
        """The first move from the item that takes this word, or -1. A lexicon's moves are made on demand."""
        first = self.trie.edges.get(item, symbol, patterned)
        if first < 0 and item >= self.static_items:
            node = self.trie.edges.get(self.trie.origin_of(item), symbol, patterned)
            while node >= 0:
                move = self.add_item(node, item, symbol, self.trie.category_of(item))
                self.trie.alike.data[move] = first
                first = move
                node = self.trie.alike.data[node]
            if first >= 0:
                self.trie.edges.set_default(item, symbol, patterned, first)
        return first

    # Masks, which rule out most meetings without a look at the terms.

    def add_masks(self, masks: Ints, at: int, category: int, term: Value, state: State) -> int:
        """Two bits an argument: one word has a code for its constant, and another says that it has one."""
        if type(term) is not Term:
            return 0
        compound = term
        tables = self.codes.get(category)
        if tables is None:
            tables = self.codes[category] = [{} for _ in range(_MASKED_ARGUMENTS)]
        for index in range(min(len(compound.args), _MASKED_ARGUMENTS)):
            arg = walk(compound.args[index], state)
            if not is_var(arg):
                codes = tables[index]
                key = arg.functor if type(arg) is Term else arg
                code = codes.get(key, -1)
                if code < 0:
                    code = codes[key] = len(codes) & 3
                masks.data[at + 2 * (index // 15)] |= code << 2 * (index % 15)
                masks.data[at + 2 * (index // 15) + 1] |= 3 << 2 * (index % 15)
        return 0

    def clashes(self, move: int, label: int) -> bool:
        """Whether some argument is one constant in the pattern and another in the phrase."""
        if move < self.static_items:
            return False
        at = 4 * (move - self.static_items)
        of = 4 * label
        return (
            (self.move_masks.data[at] ^ self.label_masks.data[of])
            & self.move_masks.data[at + 1]
            & self.label_masks.data[of + 1]
        ) | (
            (self.move_masks.data[at + 2] ^ self.label_masks.data[of + 2])
            & self.move_masks.data[at + 3]
            & self.label_masks.data[of + 3]
        ) != 0
