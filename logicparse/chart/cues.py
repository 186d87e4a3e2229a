"""What can come first after a move, as far as the bindings tell, and which tokens fit it.

Every answer errs on the wide side: a gap that is woken in vain costs time, but one that is missed loses a parse.
"""

from __future__ import annotations

from collections.abc import Iterator

from logicparse.compiler.details import PHRASE, TEST, Detail
from logicparse.compiler.program import Program
from logicparse.compiler.transitions import Transitions
from logicparse.grammar.rules import Rule, Test, Word, term_of
from logicparse.logic.frames import REWRITTEN
from logicparse.logic.terms import (
    SHARING_SIZE,
    Term,
    Token,
    Value,
    arguments,
    cases,
    is_a,
    is_frame,
    is_var,
    make,
    operands,
    root_of,
    subterms,
    transform,
)
from logicparse.logic.unify import State, copy, resolve, unified, variant_key

_PLAIN = Detail()
_MOST_PARTS = 32  # of a pattern, that are looked into
_MOST_GROWTH = 8  # of a call's depth, on the way down its left corners

Cue = tuple[int, Value]  # a word's symbol and its pattern, or a category and its call; None if it has no term
Path = tuple[int | str, ...]  # the way to a part of a token, by arguments' numbers and cases' names


def after_move(transitions: Transitions, move: int, phrase: Value) -> tuple[list[Cue], list[Value]]:
    """What can come first once a move has taken the phrase, and the heads of the rules that can end there instead.

    Phrases and heads are given by `variant_key`, or as None if nothing is known of them.
    """
    trie, program = transitions.trie, transitions.program
    node, bindings = transitions.node_of(move), transitions.state_at(trie.parent_of(move))
    cues: list[Cue] = []
    heads: list[Value] = []
    nodes = [(node, bindings)]
    if phrase is not None and (taken := program.details.get(node, _PLAIN)).kind == PHRASE:
        met = unified(taken.term, copy(phrase.args[0], {}), bindings)
        nodes = [] if met is None else [(node, met)]
    for node, state in nodes:
        detail = program.details.get(node, _PLAIN)
        if detail.kind == TEST:
            state = _with_equations(program, detail.term, state)
        if trie.ends_a_rule(node):
            heads += [None] if trie.rule_at(node) >= 0 else ()
            heads += [None if head is None else variant_key(head, state) for _, head in detail.finishes]
        for test in detail.tests:
            nodes.append((test, state))
        for child in trie.moves_from(node):
            symbol, term = trie.symbol_of(child), program.details.get(child, _PLAIN).term
            term = None if term is None else resolve(term, state)
            cues.append((symbol, term))
            if _may_be_empty(program, symbol, term):
                nodes.append((child, state))
    return cues, heads


def first_words(program: Program, symbol: int, call: Value, budget: int) -> list[Cue] | None:
    """The words that a nonterminal can begin with, or None if that takes more rules than the budget."""
    cues: list[Cue] = []
    seen: set[Value] = set()
    calls = [(symbol, call)]
    for category, wanted in calls:
        if _depth(wanted) > _depth(call) + _MOST_GROWTH:
            wanted = None  # left recursion could add to it for ever
        if (key := (category, None if wanted is None else variant_key(wanted))) in seen:
            continue
        seen.add(key)
        rules = program.rules_by_category.get(category, [])
        budget -= len(rules)
        if budget < 0 or category in program.primitives and category not in program.nullable:
            return None
        for rule in rules:
            for corner in _corners(program, rule, wanted):
                (cues if corner[0] < 0 else calls).append(corner)
    return cues


def _depth(term: Value) -> int:
    return term.depth if type(term) is Term else 0


def _with_equations(program: Program, goal: Value, state: State) -> State:
    """The bindings that hold if the goal succeeds. All but its plain equations is passed over, as it only narrows."""
    for part in operands(goal, ","):
        if is_a(part, "=", 2) and not program.database.overrides("=", 2):
            state = unified(part.args[0], part.args[1], state) or state
    return state


def _may_be_empty(program: Program, symbol: int, call: Value) -> bool:
    """As far as the heads of its rules tell."""
    if symbol not in program.nullable or call is None or symbol in program.primitives:
        return symbol in program.nullable
    for rule in program.rules_by_category[symbol]:
        if all(type(item) is Test or program.symbol_of(item) in program.nullable for item in rule.body):
            head = copy(program.modes.erase(rule.head), {})
            if unified(head, call, {}) is not None:
                return True
    return False


def _corners(program: Program, rule: Rule, call: Value) -> Iterator[Cue]:
    """The symbols that a rule can begin with, and their terms under the call's bindings."""
    items = (rule.head, *rule.body)
    terms = [term_of(item) if type(item) in (Word, Test) else program.modes.erase(item) or "" for item in items]
    head, *terms = copy(make("", tuple(terms)), {}).args
    state = {} if call is None else unified(head, call, {})
    if state is None:
        return
    for item, term in zip(rule.body, terms, strict=True):
        if type(item) is Test:
            state = _with_equations(program, term, state)
            continue
        symbol = program.symbol_of(item)
        term = resolve(term, state) if symbol < 0 or type(term) is Term else None
        yield symbol, term
        if not _may_be_empty(program, symbol, term):
            break


def known_parts(pattern: Value) -> dict[Path, Value]:
    """By path, what `outline_at` gives for every token that the pattern matches."""
    known: dict[Path, Value] = {}
    parts: list[tuple[Path, Value]] = [((), pattern)]
    for path, part in parts:
        if type(part) is not Term:
            if part is not None and not is_var(part):
                known[path] = part
            continue
        inner: dict[int | str, Value] = dict(reversed(cases(part)))
        root = _innermost_root(part)
        if type(root) is not Term:
            parts.append((path, root))
        elif not is_a(root, REWRITTEN, 1):
            is_known = root.ground and root.size <= SHARING_SIZE
            if is_known and not any(is_a(each, REWRITTEN, 1) for each in subterms(root)):
                known[path] = transform(root, root_of)
            if known.get(path) != root:  # its outline does not say all
                inner.update(enumerate(root.args))
        if len(path) < _MOST_PARTS and (not path or len(parts) < _MOST_PARTS):
            parts += [((*path, step), each) for step, each in inner.items()]
    return known


def outline_at(token: Token, path: Path) -> Value:
    """A part of a token, or None. It is without its frames' cases, of which a pattern need not name all."""
    part = token
    for step in path:
        if isinstance(step, str):
            part = _case_of(part, step)
        else:
            args = arguments(_innermost_root(part))
            part = args[step] if step < len(args) else None
    if type(part) is Term and type(part := _innermost_root(part)) is Term:
        return transform(part, root_of)
    return part


def _case_of(term: Value, name: str) -> Value:
    for case, value in cases(term):
        if case == name:
            return value
    return None


def _innermost_root(term: Value) -> Value:
    while type(term) is Term and is_frame(term):
        term = term.args[0]
    return term
