"""The words that a terminal can take, when it is a variable as in  [W], {noun(W)}.

The goals after it are searched with the word unbound, and with every cut, negation and test left out, which can only
give too many words. The relations then try each word as they would in a sentence. Where no goal binds the word, all
the grammar's constants are tried, and one `STRANGER` that stands for all other words.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator

from logicparse.compiler.details import TEST
from logicparse.compiler.transitions import Transitions
from logicparse.errors import GoalError, LimitError
from logicparse.grammar.groups.finishing import keeps_track
from logicparse.grammar.prolog.goals import called_goals
from logicparse.grammar.rules import Test, category_of, word_key
from logicparse.logic.machine import prove
from logicparse.logic.search.context import Context
from logicparse.logic.terms import (
    CONS,
    NIL,
    Signature,
    Term,
    Value,
    arguments,
    is_a,
    is_frame,
    is_var,
    make,
    signature,
    subterms,
)
from logicparse.logic.unify import State, copy, resolve, unified, walk
from logicparse.weights.prefixes.examples import example_token
from logicparse.weights.prefixes.finiteness import NotFinite
from logicparse.weights.prefixes.network import Network

STRANGER = "$stranger"
# Goals that treat alike all the words that the grammar does not mention.
_BLIND = frozenset(
    ", ; -> *-> \\+ not ! once call true fail false = \\= == \\== dif member memberchk append select F-GET".split()
)
_BINDS_NOTHING = frozenset([("!", 0), ("\\+", 1), ("not", 1), ("dif", 2), ("\\=", 2)])
_HINT = "let a goal in that rule list its words, as in [W], {noun(W)}; forest.logprob, best() and the beam still work"

Goals = tuple[Value, "Goals"] | None


class Terminals:
    """`words` are numbered as they are met. `has_examples` is why some of them only stand for many, if any do."""

    def __init__(self, transitions: Transitions, constants: dict[Value, None]) -> None:
        self.transitions = transitions
        self.program = transitions.program
        self.constants = constants
        self.words: list[Value] = []
        self.numbers: dict[Value, int] = {}
        self.has_examples: NotFinite | None = None
        self.takes_strangers: dict[int, int] = {}  # by item, the node

    def after(self, item: int) -> Iterator[tuple[int, int, int]]:
        """Each move from the item that takes a word, with each label that it might take and ~number of that word."""
        transitions, trie = self.transitions, self.transitions.trie
        for symbol in trie.words_after(trie.origin_of(item)):
            for patterned in range(trie.kinds_of_word):
                move = transitions.word_move(item, symbol, patterned)
                while move >= 0:
                    node = trie.origin_of(move)
                    for word in self.listed(item, node) if patterned else self.plain(item, node, symbol):
                        yield move, transitions.label(symbol, word), ~self.number(word)
                    move = trie.alike.store[move]

    def plain(self, item: int, node: int, symbol: int) -> list[Value]:
        """A move without a pattern takes its literal, or any word if that only goes to output."""
        word = self.program.words[-symbol].term
        if not is_var(word):
            return [word]
        self.takes_strangers[item] = node
        return [STRANGER]

    def number(self, word: Value) -> int:
        number = self.numbers.setdefault(exact_key(word), len(self.words))
        if number == len(self.words):
            self.words.append(word)
        return number

    def refuse_strangers(self, network: Network) -> None:
        stranger = ~self.numbers.get(STRANGER, len(self.words))
        for item, node in self.takes_strangers.items():
            if any(taken == stranger for taken, _, _ in network.edges.get(item, ())):
                raise self.error(node, "takes any word at all, so there is no end to them")

    def error(self, node: int, what: str) -> NotFinite:
        rule = self.program.rules[self.transitions.trie.rule_through(node)]
        return NotFinite(f"a terminal in {rule.mention()} {what}", rule.place, _HINT)

    def listed(self, item: int, node: int) -> list[Value]:
        pattern = self.program.details[node].term
        found: dict[Value, Value] = {}
        try:
            for state, undecided in self.solutions(pattern, node, self.transitions.state_at(item)):
                word = resolve(pattern, state)
                if any(map(is_frame, subterms(word))):
                    raise self.error(node, "is the pattern of an event, which has no end of matches")
                if not is_var(word) and not _is_ground(word):
                    raise self.error(node, "has a part that nothing lists")
                words = self.unlisted(item, node, word, state, undecided) if is_var(word) else [word]
                found.update({exact_key(word): word for word in words})
        except LimitError as error:
            if error.limit == "seconds":
                raise
            raise self.error(node, "has goals whose solutions do not end") from None
        return list(found.values())

    def unlisted(self, item: int, node: int, word: Value, state: State, undecided: list[Value]) -> list[Value]:
        for goal in undecided:
            if is_a(goal, "regex_match", 2) and walk(goal.args[1], state) is word:
                self.has_examples = self.error(node, "is a regular expression, and its matches are not listed")
                return [example_token(self.program, resolve(goal.args[0], state))]
        if not self.is_blind:
            raise self.error(node, "is a variable whose words no goal lists")
        self.takes_strangers[item] = node
        return [STRANGER, *[word for word in self.constants if word != NIL and not is_a(word, CONS, 2)]]

    @functools.cached_property
    def is_blind(self) -> bool:
        """Whether no goal can tell one unmentioned word from another."""
        lowered = self.program.lowered
        goals = [row[2] for row in lowered.facts.clause.rows]
        for rule in lowered.rules:
            tests = (item.term for item in rule.body if type(item) is Test)
            goals += [goal for goal in tests if not keeps_track(category_of(rule.head), goal)]
        called = {signature(part) for goal in goals for part in called_goals(goal)}
        return all(key[0] in _BLIND or key in lowered.claimed for key in called)

    @functools.cached_property
    def clauses(self) -> dict[Signature, list[Term]]:
        """Those of the predicates that are unfolded here. One that is all facts, or tabled, is simply called."""
        facts = self.program.lowered.facts
        found: dict[Signature, list[Term]] = {signature(row[1]): [] for row in facts.clause.rows if row[2] != "true"}
        for row in facts.clause.rows:
            found.get(signature(row[1]), []).append(make("", row[1:3]))
        tabled = {row[:2] for row in facts.tabled.rows}
        return {key: clauses for key, clauses in found.items() if key not in tabled}

    def goals_after(self, node: int) -> Iterator[list[Value]]:
        """For each rule through the node, the goals that follow it."""
        trie, details = self.transitions.trie, self.program.details
        stack: list[tuple[int, list[Value]]] = [(node, [])]
        while stack:
            node, goals = stack.pop()
            if trie.ends_a_rule(node):
                yield goals
            for test in details[node].tests if node in details else ():
                stack.append((test, [*goals, details[test].term] if details[test].kind == TEST else goals))
            stack += [(child, goals) for child in trie.moves_from(node)]

    def solutions(self, pattern: Value, node: int, start: State) -> Iterator[tuple[State, list[Value]]]:
        """States in which the pattern is ground, or else all the goals have run; then with those that could not."""
        context = Context(self.program.database, self.transitions.clock, quiet=True)
        context.optimistic = True
        lists = [[]] if _is_ground(resolve(pattern, start)) else self.goals_after(node)
        stack: list[tuple[Goals, State, list[Value]]] = [(_linked(goals, None), start, []) for goals in lists]
        budget = self.program.limits.bindings
        while stack:
            goals, state, undecided = stack.pop()
            if goals is None or _is_ground(resolve(pattern, state)):
                yield state, undecided
                continue
            if (budget := budget - 1 - len(state) / 100) < 0:
                raise self.program.limits.error("bindings", "the search for words")
            context.clock.check()
            goal, rest = walk(goals[0], state), goals[1]
            branches = self.branches(goal, state)
            if branches is not None:
                stack += [(_linked(body, rest), after, undecided) for body, after in reversed(branches)]
                continue
            try:
                states: list[State] | None = list(prove(goal, context)(state))
            except GoalError:
                states = None
            # A Python function that answers yes or no may say no to a word that is still unbound.
            if states is None or not states and callable(self.program.database.defined.get(signature(goal))):
                stack.append((rest, state, [*undecided, goal]))
            else:
                # What could not be decided before is tried again with the new bindings.
                stack += [(_linked(undecided, rest), after, []) for after in reversed(states)]

    def branches(self, goal: Value, state: State) -> list[tuple[list[Value], State]] | None:
        """What a control construct or one of the grammar's predicates unfolds to; None for any other goal."""
        if type(goal) not in (str, Term):
            return None
        key, args = signature(goal), arguments(goal)
        if key in self.program.lowered.claimed:
            if key not in self.clauses:
                return None
            renamed = (copy(clause, {}).args for clause in self.clauses[key])
            pairs = ((body, unified(head, goal, state)) for head, body in renamed)
            return [([] if body == "true" else [body], after) for body, after in pairs if after is not None]
        if key in _BINDS_NOTHING:
            return [([], state)]
        if key in ((",", 2), ("->", 2), ("*->", 2), ("once", 1), ("call", 1)):
            return [(list(args), state)]
        if key == (";", 2):
            return [([arg], state) for arg in args]
        return [([make("member", args)], state)] if key == ("memberchk", 2) else None


def exact_key(word: Value) -> Value:
    """A key under which 1 and 1.0 differ."""
    return word if type(word) is Term else word_key(word)


def _is_ground(term: Value) -> bool:
    return term.ground if type(term) is Term else not is_var(term)


def _linked(goals: list[Value], rest: Goals) -> Goals:
    for goal in reversed(goals):
        rest = (goal, rest)
    return rest
