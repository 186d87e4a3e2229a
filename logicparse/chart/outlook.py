"""What the rest of a sentence must hold, and what it can, from a position of an `Automaton` on.

A repair has at least to add the words that must come and that the input lacks, and to remove those that
cannot come. A search that knows this need not try each of many interleaved members in turn.
"""

from __future__ import annotations

import functools
from collections.abc import Iterable
from typing import NamedTuple

from logicparse.chart.automaton import FINAL, Automaton
from logicparse.compiler.codes import NO_SYMBOL
from logicparse.grammar.groups.interleaved import THREADS, is_group
from logicparse.grammar.groups.threads import CLIMB, END, GROUP, WORD
from logicparse.grammar.rules import Category, Test, Word, category_of, name_of
from logicparse.logic.terms import Term, Value, is_a, signature
from logicparse.support.graphs import components


class Outlook(NamedTuple):
    """Two sets of words, each a bit for the word's symbol."""

    must: int
    can: int

    def then(self, other: Outlook) -> Outlook:
        return Outlook(self.must | other.must, self.can | other.can)

    def otherwise(self, other: Outlook) -> Outlook:
        return Outlook(self.must & other.must, self.can | other.can)


_NOTHING, _NO_WAY = Outlook(0, 0), Outlook(-1, 0)


def word_bit(symbol: int) -> int:
    return 1 << -symbol


def _in_turn(parts: Iterable[Outlook]) -> Outlook:
    return functools.reduce(Outlook.then, parts, _NOTHING)


def _one_of(ways: Iterable[Outlook]) -> Outlook:
    return functools.reduce(Outlook.otherwise, ways, _NO_WAY)


def _keeps_state(category: Category) -> bool:
    """The outlook of an interleaving is that of its state, and not that of its rules."""
    return name_of(category).startswith(THREADS)


class Outlooks(dict[int, Outlook]):
    """By position, each worked out when it is first asked for."""

    def __init__(self, automaton: Automaton) -> None:
        self.automaton = automaton
        self.transitions = automaton.transitions
        self.program = automaton.program
        self.of_categories: dict[Category, Outlook] = {}
        self.of_items: dict[int, Outlook] = {}
        self.of_cells: dict[tuple[int, int], Outlook] = {}
        self.find_categories()
        self.of_nodes = self.find_nodes()

    def __missing__(self, position: int) -> Outlook:
        category_in = self.transitions.trie.category_of
        goals = self.automaton.goals[position]
        ways = [self.of_item(item).then(self.above(start, category_in(item))) for item, start in goals]
        ways += [_NOTHING] * (self.automaton.kernels[position] & FINAL)
        self[position] = _one_of(ways) if position else self.of_symbol(self.automaton.category)
        return self[position]

    def of_word(self, word: Word) -> Outlook:
        bit = word_bit(self.program.word_ids[word.key])
        return Outlook(bit, bit)

    def of_written(self, item: Value) -> Outlook:
        if type(item) is Word or type(item) is Test:
            return self.of_word(item) if type(item) is Word else _NOTHING
        return self.of_categories.get(category_of(item), _NO_WAY)

    def of_symbol(self, symbol: int) -> Outlook:
        if symbol < 0 or symbol == NO_SYMBOL:
            return self.of_word(self.program.words[-symbol]) if symbol < 0 else _NOTHING
        category = self.program.categories[symbol]
        return _NOTHING if _keeps_state(category) else self.of_categories.get(category, _NO_WAY)

    def find_categories(self) -> None:
        bodies: dict[Category, list[tuple[Value, ...]]] = {}
        groups = filter(is_group, self.program.lowered.groups.members)
        for rule in (*[rule for rule in self.program.rules if not is_group(rule)], *groups):
            bodies.setdefault(category_of(rule.head), []).append(rule.body)
        callees = {
            head: [category_of(item) for body in found for item in body if type(item) not in (Word, Test)]
            for head, found in bodies.items()
        }
        for circle in components(callees):
            before = None
            while before != (before := list(map(self.of_categories.get, circle))):
                for head in circle:
                    ways = (_in_turn(map(self.of_written, body)) for body in bodies.get(head, ()))
                    self.of_categories[head] = _one_of(ways)

    def find_nodes(self) -> list[Outlook]:
        """For each node of the trie, the outlook for the rest of its rules. A node comes after its parent."""
        trie = self.program.trie
        found = [_NOTHING if trie.ends_a_rule(node) else _NO_WAY for node in range(trie.size)]
        for node in reversed(range(len(found))):
            if _keeps_state(self.program.categories[trie.category_of(node)]):
                found[node] = _NOTHING
            elif (parent := trie.parent_of(node)) >= 0:
                found[parent] = found[parent].otherwise(self.of_symbol(trie.symbol_of(node)).then(found[node]))
        return found

    def of_item(self, item: int) -> Outlook:
        if item not in self.of_items:
            node = self.transitions.node_of(item)
            outlook = self.of_nodes[node]
            if _keeps_state(self.program.categories[self.program.trie.category_of(node)]):
                stacks = [value for value in self.transitions.state_at(item).values() if _is_stack(value)]
                outlook = self.of_stack(stacks[0]) if stacks else Outlook(0, -1)
            self.of_items[item] = outlook
        return self.of_items[item]

    def of_stack(self, stack: Term) -> Outlook:
        frames, outlook = list(stack.args[1:]), _NOTHING
        for frame in frames:
            kind = signature(frame)[0]
            if kind == GROUP:
                frames += [inner for thread in frame.args[1:] for inner in thread.args]
            elif kind == WORD:
                outlook = outlook.then(self.of_word(self.program.lowered.groups.terminals[frame.args[0]]))
            elif kind == CLIMB:
                outlook = outlook.then(Outlook(0, self.of_written(frame.args[0]).can))
            elif category_of(frame) in self.of_categories:
                outlook = outlook.then(self.of_written(frame))
        return outlook

    def above(self, position: int, call: int) -> Outlook:
        """The outlook once a phrase that began at the position has answered the call."""
        if (position, call) not in self.of_cells:
            waits = self.automaton.waits_above(position, call)
            found = dict.fromkeys(waits, _NO_WAY)
            before = None
            while before != (before := list(found.values())):
                for symbol, moves in waits.items():
                    ways = [_NOTHING] * (not position and symbol == self.automaton.symbol)
                    for move, start, caller in moves:
                        rest = self.of_nodes[self.transitions.node_of(move)]
                        ways.append(rest.then(found[caller] if start == position else self.above(start, caller)))
                    found[symbol] = _one_of(ways)
            self.of_cells.update(((position, symbol), outlook) for symbol, outlook in found.items())
        return self.of_cells[position, call]


def _is_stack(value: Value) -> bool:
    bottom = value.args[0] if type(value) is Term and value.args else None
    return is_a(bottom, WORD, 2) and bottom.args[0] == END  # type: ignore[union-attr]
