"""What the rules do with their arguments, learnt by invoking kanren goals, and remembered.

The controller sees numbers. An *item* is a node of the trie with the bindings that are still
needed; a *label* is a phrase's term; a *call* is a category with the bindings that it inherits. All
are interned up to renaming of variables. The first time a move meets a label, the move's goal is
invoked, and each state that it yields becomes a *step*: on to an item, or up to a label.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from logicparse.compiler.codes import NO_SYMBOL, NONE, OPENING, PLAIN_STEP
from logicparse.compiler.details import ENTER, PHRASE, Detail
from logicparse.compiler.lookahead import Column
from logicparse.compiler.matching import takes
from logicparse.compiler.program import Program
from logicparse.compiler.sizes import bytes_of, without_growth
from logicparse.compiler.trie import Trie
from logicparse.errors import GoalError, LimitError, annotate
from logicparse.grammar.rules import NOT, open_goal
from logicparse.limits import Clock
from logicparse.logic.machine import prove
from logicparse.logic.optimism import prove_optimistically
from logicparse.logic.search.context import Context
from logicparse.logic.terms import Term, Token, Value, is_var, make
from logicparse.logic.unify import Goal, State, eq, freeze, rebuild, thaw, walk
from logicparse.support.arrays import Floats, Index, Ints

_PLAIN = Detail()
# Bindings and labels name their variables from different pools, so they never need renaming apart.
_ITEM_VARIABLES: list[Value] = []
_LABEL_VARIABLES: list[Value] = []
_MASKED_ARGUMENTS = 30
_GROWING_CALLS = 3
_LONG_TERM = 32  # a depth
_SLOW_TO_COPY = 500  # a size
_MOST_GUIDING_CALLS = 200
_ENTRY_BYTES = 320  # what an entry takes in the tables, beside its term
_WORK_OF_A_BINDING = 100
# A term that only keeps pace with the input is no runaway: each so many positions add its limits again.
_POSITIONS_FOR_MORE_ROOM = 100_000


class Transitions:
    def __init__(self, program: Program, optimistic: bool = False) -> None:
        self.program = program
        self.optimistic = optimistic
        self.details, self.rewrites = program.details, program.lowered.rewrites
        self.is_plain = not program.details and not program.primitives  # so there is never a goal to invoke
        # Whether weights can be passed over links in an order that is known in advance.
        self.has_schedule = self.is_plain and program.weighted and not (program.nullable or program.lowered.priorities)
        self.clock = Clock(program.limits)
        self.most_depth, self.most_size = float(program.limits.term_depth), float(program.limits.term_size)
        self.most_chart_size = float(program.limits.chart_size)
        self.most_work = float(program.limits.bindings * _WORK_OF_A_BINDING)
        self.quiet = False
        self.work = self.new_calls = 0  # at the position in hand
        self.goals_skipped = 0
        self.bytes = 0  # about how much has been remembered
        self.way_on = self.step_on = self.way_up = self.step_up = NONE  # what `find_ways` found
        self.positions = 0  # how far the input in hand has been read
        self.largest_answer = 0  # of a search, which has limits of its own
        self.trie: Trie = program.trie.copy() if program.details else program.trie
        self.static_items = self.trie.size
        self.nullable = program.twins.nullable
        self.has_empty = bool(program.nullable)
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

        # Room that charts borrow.
        self.row_of = Ints()
        self.row_of.extend_to(4 * (self.static_items + len(program.categories)), 0)
        self.row_epoch = 0
        self.spare: list[Any] = []
        self.openings: dict[tuple[int, int], Any] = {}  # by start symbol and column, the cells of a first position
        self.literals: dict[int, tuple[int, Token]] = {}  # kept here by chart/edits.py

        # Categories, calls and labels share one numbering; a category is its own plain label.
        self.base = _numbers(len(program.categories))  # by call: its category
        self.label_symbol = _numbers(len(program.categories))
        self.terms: list[Value] = [None] * len(program.categories)
        self.label_masks = Ints()
        self.label_masks.extend_to(4 * len(program.categories), 0)
        self.labels: dict[Any, int] = {}
        self.calls: dict[Any, int] = {}
        self.lineage: dict[int, tuple[int, ...]] = {}
        self.codes: dict[int, list[dict[Any, int]]] = {}

        self.bare_labels = Ints()  # by -symbol: 0 until it is asked for
        self.bare_labels.extend_to(len(program.words), 0)

        self.step_rule = _numbers(len(program.rules) + 1, -1)
        self.step_target = Ints()  # an item, or ~label
        self.step_next = Ints()
        self.step_target.extend_to(self.step_rule.size, 0)
        self.step_next.extend_to(self.step_rule.size, -1)
        self.step_weight = Floats()
        for weight in [0.0, *program.log_weights]:
            self.step_weight.append(weight)
        self.step_priority = Floats()
        self.step_priority.append(0.0)
        for rule in program.rules:
            self.step_priority.append(rule.priority)
        self.solutions: list[tuple[Value, ...]] = [()] * self.step_rule.size
        self.outcomes = Index()

    def rule_of(self, step: int) -> int:
        """The rule that the step ends, or -1."""
        return self.step_rule.data[step]

    def node_of(self, item: int) -> int:
        return self.trie.origin_of(item)

    def category_of(self, call: int) -> int:
        return self.base.data[call]

    def detail_at(self, node: int) -> Detail:
        return self.details.get(node, _PLAIN)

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

    def refuses(self, move: int, label: int) -> bool:
        """Whether the move is known not to take the label."""
        return self.clashes(move, label) or self.outcomes.get(move, label, 0) == 0

    def outcome(self, move: int, label: int, column: Column | None = None) -> int:
        """The first step that the move gives on meeting the label, or -1. With OPENING, `move` is a call.

        A goal over a long term costs much and seldom recurs. So it is not run if the column allows nothing after it.
        """
        step = self.outcomes.get(move, label, 0)
        if step >= 0:
            return step - 1
        if label == OPENING:
            node, category = self.trie.root.data[self.base.data[move]], move
            live = self.detail_at(node).live
            state: State = {}
            if live:
                state[live[0]] = thaw(self.terms[move], state)
            states: Iterable[State] = [state]
            given, bound = self.terms[move], None
        else:
            node, category = self.trie.origin_of(move), self.trie.category_of(move)
            state = self.state_at(self.trie.parent.data[move])
            states = self.meeting(node, thaw(self.terms[label], state))(state)
            given, bound = self.terms[label], self.bindings.get(self.trie.parent.data[move])
        context = Context(self.program.database, self.clock, self.quiet) if self.detail_at(node).tests else None
        is_long = context is not None and (_is_long(given) or _is_long(bound))
        skipped = self.goals_skipped
        step = self.record(self.settle(node, category, states, context, column if is_long else None))
        if context is None or not context.had_effects and skipped == self.goals_skipped:
            self.outcomes.set_default(move, label, 0, step + 1)
            self.bytes += _ENTRY_BYTES // 4
        return step

    def find_ways(self, move: int, label: int) -> bool:
        """Note the item and the label that a meeting is known to give, each with its step. False if there are more."""
        self.way_on = self.way_up = NONE
        if not self.trie.has_arguments(move):
            if self.trie.takes_more(move):
                self.way_on, self.step_on = move, PLAIN_STEP
            if self.trie.rule_at(move) >= 0:
                self.way_up, self.step_up = self.trie.category_of(move), self.trie.rule_at(move) + 1
            return True
        step = self.outcomes.get(move, label, 0) - 1
        while step >= 0:
            target = self.step_target.data[step]
            if (self.way_on if target >= 0 else self.way_up) != NONE:
                return False
            if target >= 0:
                self.way_on, self.step_on = target, step
            else:
                self.way_up, self.step_up = ~target, step
            step = self.step_next.data[step]
        return True

    def meeting(self, node: int, phrase: Value) -> Goal:
        """The goal that the move to this node takes the phrase."""
        detail = self.detail_at(node)
        if not detail.kind:
            return _succeed
        if detail.kind == PHRASE:
            return eq(detail.term, phrase)
        return takes(detail.term, phrase, self.rewrites)

    def test(self, node: int, context: Context) -> Goal:
        """The goal of a move that takes no input: a pair of braces, or the meeting of call and head."""
        detail = self.details[node]
        if detail.kind == ENTER:
            root = self.trie.opening_of(self.trie.category_of(node))
            return eq(self.details[root].live[0], detail.term)
        return (prove_optimistically if self.optimistic else prove)(detail.term, context)

    def state_at(self, item: int) -> State:
        """A kanren state that holds the item's bindings."""
        state: State = {}
        if item >= self.static_items:
            frozen = thaw(self.bindings[item], state)
            live = self.detail_at(self.trie.origin_of(item)).live
            for index in range(len(live)):
                state[live[index]] = frozen.args[index]
        return state

    def settle(
        self, node: int, category: int, states: Iterable[State], context: Any, column: Column | None
    ) -> dict[Any, None]:
        """Run the goals that follow, and gather each distinct (target, rule, solutions) that results.

        Only goals need a context. With a column, those after which it allows nothing are skipped.
        """
        found: dict[Any, None] = {}
        stack: list[tuple[int, Iterator[State], tuple[Value, ...]]] = [(node, iter(states), ())]
        while stack:
            at, stream, solved = stack[len(stack) - 1]
            try:
                state = next(stream, None)
            except (GoalError, LimitError) as error:
                self.blame(error, at)
                raise
            except Exception as error:
                culprit = self.program.rules[self.trie.rule_through(at)]
                annotate(error, f"in {culprit.mention()}" + (f" at {culprit.place}" if culprit.place else ""))
                raise
            if state is None:
                stack.pop()
                continue
            detail = self.detail_at(at)
            if detail.shown is not None:
                solved = (*solved, freeze(detail.shown, state, _LABEL_VARIABLES))
                self.account(solved[len(solved) - 1], at)
            if self.trie.takes_more(at):
                found[at if detail is _PLAIN else self.item_at(at, category, state), -1, solved] = None
            if self.trie.rule_at(at) >= 0:
                found[~category, self.trie.rule_at(at), solved] = None
            for rule, head in detail.finishes:
                term = None if head is None else freeze(head, state, _LABEL_VARIABLES)
                self.account(term, at)
                found[~self.label(category, term), rule, solved] = None
            for test in detail.tests[::-1] if detail.tests else ():
                if column is None or self.leads_on(test, column):
                    stack.append((test, self.test(test, context)(state), solved))
                else:
                    self.goals_skipped += 1
        return found

    def leads_on(self, test: int, column: Column) -> bool:
        """Whether the lookahead allows anything after a goal and those that follow it."""
        pending = [test]
        for node in pending:
            if self.trie.may_end(node, column) or self.trie.continues(node, column, self.nullable, 0):
                return True
            pending += self.details[node].tests
        return False

    def record(self, found: dict[Any, None]) -> int:
        first = -1
        for target, rule, solved in list(found)[::-1] if len(found) > 1 else found:
            step = self.step_rule.size
            self.step_target.append(target)
            self.step_rule.append(rule)
            self.step_next.append(first)
            self.step_weight.append(self.step_weight.data[rule + 1])
            self.step_priority.append(self.step_priority.data[rule + 1])
            self.solutions.append(solved)
            self.bytes += _ENTRY_BYTES // 4
            for solution in solved:
                self.bytes += bytes_of(solution)
            first = step
        return first

    def label(self, symbol: int, term: Value) -> int:
        """The number of a phrase's term. A word's symbol is below 0."""
        if term is None:
            return symbol
        key = (symbol, term) if type(term) is Term or type(term) is str else (symbol, term, type(term))
        label = self.labels.get(key, -1)
        if label < 0:
            label = self.labels[key] = self.add_entry(symbol, term, -1)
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
        return self.label(symbol, rebuild(term, {}, {}, _LABEL_VARIABLES))

    def searched(self, symbol: int, term: Term) -> int:
        """The label of a phrase that a depth-first search gave."""
        self.largest_answer = max(self.largest_answer, term.size)
        return self.label(symbol, rebuild(term, {}, {}, _LABEL_VARIABLES))

    def add_entry(self, symbol: int, term: Value, category: int) -> int:
        self.label_symbol.append(symbol)
        self.base.append(category)
        self.label_masks.extend_to(4 * self.base.size, 0)
        self.terms.append(term)
        self.bytes += _ENTRY_BYTES + bytes_of(term)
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
            call = self.calls[category, term] = self.add_entry(self.base.size, term, category)
            self.lineage[call] = lineage
        return call

    def restricted(self, call: Value, ancestors: list[Value]) -> Value:
        """Left recursion that only ever adds to a call would predict for ever: forget what grows."""
        if len(ancestors) < _GROWING_CALLS:
            return call
        general = without_growth(call, ancestors[-_GROWING_CALLS])
        return call if general is None else rebuild(general, {}, {}, _ITEM_VARIABLES)

    def item_at(self, node: int, category: int, state: State) -> int:
        """The item for a node with these bindings, with a move for each nonterminal that may come next."""
        detail = self.details[node]
        frozen = freeze(make("", tuple([walk(variable, state) for variable in detail.live])), state, _ITEM_VARIABLES)
        item = self.items.get((node, category, frozen), -1)
        if item >= 0:
            return item
        self.account(frozen, node)
        item = self.items[node, category, frozen] = self.add_item(node, -1, NO_SYMBOL, category)
        self.bindings[item] = frozen
        self.bytes += _ENTRY_BYTES + bytes_of(frozen)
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
        self.bytes += _ENTRY_BYTES // 2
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

    def reach(self, position: int) -> int:
        """A chart has added a position."""
        self.work = 0
        self.positions = max(self.positions, position)
        return 0

    def account(self, term: Value, node: int) -> int:
        """Hold a new term, and the work done at this position, against the limits."""
        if type(term) is not Term:
            return 0
        compound = term
        self.new_calls = self.new_calls if self.work else 0
        self.work += _WORK_OF_A_BINDING if compound.ground else _WORK_OF_A_BINDING + compound.depth
        if not compound.ground and compound.size > _SLOW_TO_COPY:
            self.clock.check()  # the chart reads the clock only as it grows, and such steps hardly add to it
        if compound.depth <= self.most_depth and compound.size <= self.most_size and self.work <= self.most_work:
            return 0
        limits = self.program.limits
        room = 1 + self.positions / _POSITIONS_FOR_MORE_ROOM
        if compound.depth - self.largest_answer > limits.term_depth * room:
            raise self.blame(limits.error("term_depth", "the depth of a term"), node)
        if compound.size - self.largest_answer > limits.term_size * room:
            raise self.blame(limits.error("term_size", "the size of a term"), node)
        if self.work > limits.bindings * _WORK_OF_A_BINDING * room:
            hint = "let an argument that is only a result stand in no goal, and in no two nonterminals of a body"
            error = limits.error("bindings", "the number of different bindings at one position", hint=hint)
            raise self.blame(error, node)
        return 0

    def blame(self, error: Any, item: int) -> Any:
        """Name in an error the rule that the item is in."""
        if error.place is None:
            rule = self.program.rules[self.trie.rule_through(item)]
            error.place = rule.place
            error.message += f", in {rule.mention()}"
        return error


def _is_long(term: Value) -> bool:
    return type(term) is Term and term.depth > _LONG_TERM


def _succeed(state: State) -> Iterator[State]:
    return iter((state,))


def _numbers(count: int, first: int = 0) -> Ints:
    numbers = Ints(count + 64)
    for number in range(count):
        numbers.append(first + number)
    return numbers
