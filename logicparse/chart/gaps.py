"""The built-in `gap`, on a long input.

By its rules, each open gap would gain a phrase and a goal at every token. Here it rests instead, filed under
what may follow it: a word, and the values that the bindings so far require of that word's parts. It gets a
phrase only where such a token comes. That phrase has no links until a query or a trace unfolds it.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator

from logicparse.chart.controller import Chart
from logicparse.compiler.codes import ANY_WORD_SYMBOL, NONE, PLAIN_STEP
from logicparse.compiler.lookahead import Column
from logicparse.compiler.program import Program
from logicparse.grammar.rules import Rule, Test, Word
from logicparse.limits import Clock
from logicparse.logic.frames import REWRITTEN
from logicparse.logic.terms import (
    Term,
    Token,
    Value,
    arguments,
    cases,
    is_a,
    is_var,
    make,
    root_of,
    subterms,
    transform,
)
from logicparse.logic.unify import copy, resolve, unified, variant_key

_MOST_RULES_OPENED = 64
# What wakes a gap: a word with a pattern; a category that the next token can begin; one that it can come after.
WORD, BEGINNING, ENDING = range(3)
Cue = tuple[int, int, Value]  # one of those, its symbol, and the pattern


def _parts(term: Value) -> dict[Hashable, Value]:
    root = root_of(term)
    parts: dict[Hashable, Value] = dict(enumerate(arguments(root)))
    return {**parts, **dict(cases(term)), None: root}


def _outline(value: Value) -> Value:
    """What a value shares with every pattern that matches it: a frame may have more cases than its pattern."""
    return transform(value, root_of) if type(value) is Term else value


def _is_known(part: Value) -> bool:
    if type(part) is not Term:
        return not is_var(part)
    return part.ground and not any(is_a(inner, REWRITTEN, 1) for inner in subterms(part))


def _first_words(program: Program, symbol: int, call: Value) -> list[Cue]:
    """The patterns of the words that a nonterminal can begin with, or failing that its category."""
    cues: list[Cue] = []
    seen: set[Value] = set()
    calls = [(symbol, call)]
    budget = _MOST_RULES_OPENED
    for category, wanted in calls:
        if (key := (category, variant_key(wanted))) in seen:
            continue
        seen.add(key)
        rules = program.rules_by_category.get(category, [])
        budget -= len(rules)
        if budget < 0 or category in program.primitives - program.nullable:
            return [(BEGINNING, symbol, None)]
        for rule in rules:
            for other, term in _corners(program, rule, wanted):
                if other < 0:
                    cues.append((WORD, other, term))
                else:
                    calls.append((other, term))
    return cues


def _may_be_empty(program: Program, symbol: int, call: Value) -> bool:
    """As far as the heads of its rules tell."""
    if symbol not in program.nullable or not call or symbol in program.primitives:
        return symbol in program.nullable
    for rule in program.rules_by_category[symbol]:
        if all(type(item) is Test or program.symbol_of(item) in program.nullable for item in rule.body):
            head = copy(program.modes.erase(rule.head), {})
            if unified(head, call, {}) is not None:
                return True
    return False


def _corners(program: Program, rule: Rule, call: Value) -> Iterator[tuple[int, Value]]:
    """The symbols that a rule can begin with, and their terms under the call's bindings."""
    items = [item for item in rule.body if type(item) is not Test]
    terms = [item.term if type(item) is Word else program.modes.erase(item) or "" for item in (rule.head, *items)]
    head, *terms = copy(make("", tuple(terms)), {}).args
    state = unified(head, call, {}) if call else {}
    for item, term in zip(items, terms, strict=True) if state is not None else ():
        symbol, term = program.symbol_of(item), resolve(term, state or {})
        yield symbol, term
        if not _may_be_empty(program, symbol, term):
            break


class Gaps:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.transitions = chart.transitions
        self.program: Program = chart.transitions.program
        self.category = chart.resting = self.program.gap
        self.starts: list[int] = []
        # By word, by the parts that are known, and by their values.
        self.by_word: dict[int, dict[tuple[Hashable, ...], dict[tuple[Value, ...], list[int]]]] = {}
        self.by_category: dict[tuple[int, int], list[int]] = {}
        self.phrases: dict[tuple[int, int], int] = {}  # by start and end
        self.unfolded: dict[tuple[int, ...], int] = {}  # by key, start and end: the words and goals under them

    def file(self, position: int) -> None:
        """Note what the gap that begins at a complete position waits for."""
        cell = self.chart.cell_at(position, self.category)
        self.starts.append(position)
        self.phrases[position, position] = next(iter(self.chart.phrases_in(cell)), NONE)
        for move in dict.fromkeys(move for _, _, move in self.chart.waits_in(cell)):
            for kind, symbol, pattern in self.cues(move):
                if kind != WORD:
                    starts = self.by_category.setdefault((kind, symbol), [])
                else:
                    known = {name: _outline(part) for name, part in _parts(pattern).items() if _is_known(part)}
                    known = {} if is_a(root_of(pattern), REWRITTEN, 1) else known
                    by_values = self.by_word.setdefault(symbol, {}).setdefault(tuple(known), {})
                    starts = by_values.setdefault(tuple(known.values()), [])
                if starts[-1:] != [position]:
                    starts.append(position)

    def cues(self, move: int) -> Iterator[Cue]:
        """What can come first after a move over the gap. Goals are passed over, since they only narrow it."""
        trie, program = self.transitions.trie, self.program
        state = self.transitions.state_at(trie.parent_of(move))
        nodes = [self.transitions.node_of(move)]
        for node in nodes:
            if trie.ends_a_rule(node):
                yield ENDING, trie.category_of(node), None
            nodes += program.details[node].tests if node in program.details else ()
            for child in trie.moves_from(node):
                symbol, detail = trie.symbol_of(child), program.details.get(child)
                term = resolve(detail.term, state) if detail and detail.kind else None
                if symbol < 0:
                    yield WORD, symbol, program.words[-ANY_WORD_SYMBOL].term if term is None else term
                else:
                    yield from _first_words(program, symbol, term or "")
                    nodes += [child] if _may_be_empty(program, symbol, term) else ()

    def wake(self, position: int, column: Column, symbols: tuple[int, ...], token: Token) -> None:
        """Give a phrase to each gap that the next token could follow."""
        woken: list[int] = []
        if column.is_open:
            # Any token may come. A gap that begins here goes by its rules, and so awaits one for them all.
            woken = self.starts
            self.chart.predict(self.category, position)
        for (kind, category), starts in self.by_category.items():
            if column.begins(category) if kind == BEGINNING else column.precedes(category):
                woken = woken + starts
        for symbol in symbols:
            if symbol in self.by_word:
                parts = _parts(token)
                for names, by_values in self.by_word[symbol].items():
                    woken = woken + by_values.get(tuple([_outline(parts.get(name)) for name in names]), [])
        for start in sorted(set(woken)):
            self.phrases[start, position] = self.chart.add_skipped(start, position)

    def unfold(self, phrase: int, word_label: Callable[[int], int]) -> None:
        """Give a gap's phrase the links that its rules would have. `word_label` is of the token at a position."""
        chart, trie = self.chart, self.transitions.trie
        item = trie.phrase_moves(trie.opening_of(self.category))[0]
        longer = trie.rule_at(trie.word_moves(item)[0]) + 1
        start, end = chart.start_of(phrase), chart.end_of(phrase)
        missing = end
        while missing > start and not chart.has_links(self.phrases.get((start, missing), NONE)):
            missing -= 1
        below = self.phrases[start, missing]
        clock = Clock(self.program.limits)
        chart.revision += 1
        for at in range(missing, end):
            clock.check()
            goal, word = self.state(item, start, at), self.state(~word_label(at), at, at + 1)
            if not chart.has_links(goal):
                chart.add_link(goal, NONE, below, PLAIN_STEP)
            if (start, at + 1) not in self.phrases:
                self.phrases[start, at + 1] = chart.add_unfolded(~self.category, start, at + 1)
            below = self.phrases[start, at + 1]
            chart.add_link(below, goal, word, longer)
        chart.check_room()

    def state(self, *key: int) -> int:
        if key not in self.unfolded:
            self.unfolded[key] = self.chart.add_unfolded(*key)
        return self.unfolded[key]
