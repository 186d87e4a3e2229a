"""What the rules do with their arguments, learnt by invoking kanren goals, and remembered.

The controller sees only numbers (numbering.py). The first time a move meets a label, the move's goal is invoked, and
each state that it yields becomes a *step*: on to an item, or up to a label.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from logicparse.compiler.codes import NONE, OPENING, PLAIN_STEP
from logicparse.compiler.details import ENTER, NO_DETAIL, PHRASE
from logicparse.compiler.lookahead import Column
from logicparse.compiler.matching import takes
from logicparse.compiler.numbering import LABEL_VARIABLES, Numbering
from logicparse.compiler.program import Program
from logicparse.errors import GoalError, LimitError, annotate
from logicparse.logic.machine import prove
from logicparse.logic.optimism import prove_optimistically
from logicparse.logic.search.context import Context
from logicparse.logic.terms import Term, Token, Value
from logicparse.logic.unify import Goal, State, eq, freeze, thaw
from logicparse.support import collector
from logicparse.support.arrays import Floats, Index, Ints, consecutive

_LONG_TERM = 32  # a depth


class Transitions(Numbering):
    def __init__(self, program: Program, optimistic: bool = False) -> None:
        Numbering.__init__(self, program, optimistic)
        self.rewrites = program.lowered.rewrites
        self.is_plain = not program.details and not program.primitives  # so there is never a goal to invoke
        # Whether weights can be passed over links in an order that is known in advance.
        self.has_schedule = self.is_plain and program.weighted and not (program.nullable or program.lowered.priorities)
        self.quiet = False
        self.goals_skipped = 0
        self.way_on = self.step_on = self.way_up = self.step_up = NONE  # what `find_ways` found
        self.nullable = program.twins.nullable
        self.has_empty = bool(program.nullable)

        # Room that charts borrow.
        self.row_of = Ints()
        self.row_of.extend_to(4 * (self.static_items + len(program.categories)), 0)
        self.row_epoch = 0
        self.spare: list[Any] = []
        self.openings: dict[tuple[int, int], Any] = {}  # by start symbol and column, the cells of a first position
        self.literals: dict[int, tuple[int, Token]] = {}  # kept here by chart/edits.py

        self.step_rule = consecutive(-1, len(program.rules) + 1)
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
            given = self.terms[move]
        else:
            node, category = self.trie.origin_of(move), self.trie.category_of(move)
            state = self.state_at(self.trie.parent.data[move])
            states = self.meeting(node, thaw(self.terms[label], state))(state)
            given = self.terms[label]
        context, is_long = None, False
        if self.trie.has_test(node):
            context = Context(self.program.database, self.clock, self.quiet)
            is_long = _is_long(given) or label != OPENING and _is_long(self.bindings.get(self.trie.parent.data[move]))
        skipped = self.goals_skipped
        step = self.record(self.settle(node, category, states, context, column if is_long else None))
        if context is None or not context.had_effects and skipped == self.goals_skipped:
            self.outcomes.set_default(move, label, 0, step + 1)
            self.charge(0.25, None)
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
                solved = (*solved, freeze(detail.shown, state, LABEL_VARIABLES))
                self.account(solved[len(solved) - 1], at)
            if self.trie.takes_more(at):
                found[at if detail is NO_DETAIL else self.item_at(at, category, state), -1, solved] = None
            if self.trie.rule_at(at) >= 0:
                found[~category, self.trie.rule_at(at), solved] = None
            for rule, head in detail.finishes:
                term = None if head is None else freeze(head, state, LABEL_VARIABLES)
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
            self.solutions.append(collector.lasting(solved))
            self.charge(0.25, None)
            for solution in solved:
                self.charge(0, solution)
            first = step
        return first


def _is_long(term: Value) -> bool:
    return type(term) is Term and term.depth > _LONG_TERM


def _succeed(state: State) -> Iterator[State]:
    return iter((state,))
