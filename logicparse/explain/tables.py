"""The papers' tables, read off a compiled grammar."""

from __future__ import annotations

import functools
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

from logicparse.compiler.codes import ANY_WORD_SYMBOL, NO_ENDING
from logicparse.compiler.lookahead import Column
from logicparse.compiler.program import Program
from logicparse.explain.weak_precedence import Precedence
from logicparse.grammar.rules import describe, is_hidden, name_of
from logicparse.logic.terms import root_of, signature
from logicparse.notation.quoting import hidden_text

END_MARK = "$"


class KernelState(NamedTuple):
    """A state of Zhu et al.'s table: its one kernel item, and its actions (s, g, r, accept) by symbol."""

    item: str
    actions: dict[str, list[str]]


class Tables:
    """Rules are numbered from 1, and "$" is the end of the input.

    As in the papers, a category whose rules are all single words stands for those words as a lookahead.
    """

    def __init__(self, program: Program, start: int, make_again: Callable[[], Tables]) -> None:
        self._make_again = make_again
        self._program = program
        self._start = start
        phrasal = {head for head, body in program.backbone if len(body) != 1 or body[0] >= 0} | {start}
        self._lexical = {head for head, _ in program.backbone} - phrasal
        self._rules = [(n, head, body) for n, (head, body) in enumerate(program.backbone, 1) if head in phrasal]
        uses = Counter(map(name_of, program.categories))
        self._names = [
            hidden_text(program.lowered, name_of(c))
            if is_hidden(c)
            else describe(c)
            if uses[name_of(c)] > 1 and not program.lowered.precedences
            else name_of(c)
            for c in program.categories
        ]
        if program.lowered.precedences:  # the copies of a category are told apart by numbers
            counts: Counter[str] = Counter()
            for at, name in enumerate(self._names):
                counts[name] += 1
                self._names[at] += f"#{counts[name]}" * (counts[name] > 1)

    def __reduce__(self) -> tuple[Callable[[], Tables], tuple[()]]:
        return self._make_again, ()

    def _name(self, symbol: int) -> str:
        if symbol >= 0:
            return self._names[symbol]
        return "(any)" if symbol == ANY_WORD_SYMBOL else str(signature(root_of(self._program.words[-symbol].term))[0])

    @functools.cached_property
    def rules(self) -> dict[int, str]:
        return {n: f"{self._name(head)} -> {' '.join(map(self._name, body))}".strip() for n, head, body in self._rules}

    @functools.cached_property
    def _ending(self) -> Column:
        return self._program.twins.column((), self._start)

    @functools.cached_property
    def _by_category(self) -> dict[int, Column]:
        visible = (at for at, category in enumerate(self._program.categories) if not is_hidden(category))
        return {category: self._program.twins.column_of_category(category) for category in visible}

    @functools.cached_property
    def _lookaheads(self) -> dict[int | None, Column]:
        symbols = dict.fromkeys(s for _, _, body in self._rules for s in body if s < 0 or s in self._lexical)
        twins = self._program.twins
        columns = {s: twins.column((s,), NO_ENDING) if s < 0 else twins.column_of_category(s) for s in symbols}
        return {**columns, None: self._ending}  # type: ignore[dict-item]

    def _lookahead_name(self, symbol: int | None) -> str:
        return END_MARK if symbol is None else self._name(symbol)

    @functools.cached_property
    def first(self) -> dict[str, set[str]]:
        """PAMPS's first: the categories that each can begin with, itself included."""
        columns = self._by_category
        return {self._name(a): {self._name(b) for b, column in columns.items() if column.begins(a)} for a in columns}

    @functools.cached_property
    def follow(self) -> dict[str, set[str]]:
        """PAMPS's follow: the categories that can come right after each."""
        columns: dict[int | None, Column] = {**self._by_category, None: self._ending}  # type: ignore[dict-item]
        return {
            self._name(a): {self._lookahead_name(b) for b, column in columns.items() if column.precedes(a)}
            for a in self._by_category
        }

    def _allows(self, lookahead: int | None, column: Column, rest: tuple[int, ...], head: int | None) -> bool:
        for symbol in rest:
            if symbol == lookahead or symbol >= 0 and symbol not in self._lexical and column.begins(symbol):
                return True
            if symbol not in self._program.nullable:
                return False
        return head is not None and column.precedes(head)

    @functools.cached_property
    def roles(self) -> dict[tuple[str, str], list[str]]:
        """Bai and Zhang's I: for a symbol and a lookahead, the roles rule.place that it can fill."""
        table: dict[tuple[str, str], list[str]] = {(self._name(self._start), END_MARK): ["0.1"]}
        for lookahead, column in self._lookaheads.items():
            for number, head, body in self._rules:
                for place, symbol in enumerate(body, 1):
                    if self._allows(lookahead, column, body[place:], head):
                        table.setdefault((self._name(symbol), self._lookahead_name(lookahead)), []).append(
                            f"{number}.{place}"
                        )
        return table

    @functools.cached_property
    def starts(self) -> dict[tuple[str, str], list[int]]:
        """Bai and Zhang's Start: for a category and a lookahead, the rules that can begin with it."""
        table: dict[tuple[str, str], list[int]] = {}
        for lookahead, column in self._lookaheads.items():
            for number, head, body in self._rules:
                if self._allows(lookahead, column, body, None):
                    table.setdefault((self._name(head), self._lookahead_name(lookahead)), []).append(number)
        return table

    @functools.cached_property
    def kernel(self) -> list[KernelState]:
        """Zhu et al.'s table, which has one state for each kernel item."""
        start = self._name(self._start)
        opening: list[tuple[int, int, int]] = []  # head, first symbol, and the state after it
        count = 3
        for _, head, body in self._rules:
            opening += [(head, body[0], count)] if body else []
            count += len(body)

        def moves(symbol: int, target: int) -> dict[str, list[str]]:
            found = [(symbol, target)]
            if symbol >= 0:
                found += [(first, after) for head, first, after in opening if self._column_of(head).begins(symbol)]
            actions: dict[str, list[str]] = {}
            for taken, after in found:
                actions.setdefault(self._name(taken), []).append(
                    f"{'s' if taken < 0 or taken in self._lexical else 'g'}{after}"
                )
            for number, head, body in self._rules if symbol >= 0 and self._program.nullable else ():
                if not body and self._column_of(head).begins(symbol):
                    for name, reduction in self._reductions(number, head).items():
                        actions.setdefault(name, []).extend(reduction)
            return actions

        states = [
            KernelState(f"-> • {start} $", moves(self._start, 1)),
            KernelState(f"-> {start} • $", {END_MARK: ["s2"]}),
            KernelState(f"-> {start} $ •", {END_MARK: ["accept"]}),
        ]
        for number, head, body in self._rules:
            for dot in range(1, len(body) + 1):
                item = " ".join(
                    [self._name(head), "->", *map(self._name, body[:dot]), "•", *map(self._name, body[dot:])]
                )
                actions = moves(body[dot], len(states) + 1) if dot < len(body) else self._reductions(number, head)
                states.append(KernelState(item, actions))
        return states

    def _column_of(self, category: int) -> Any:
        return self._by_category.get(category) or self._program.twins.column_of_category(category)

    def _reductions(self, number: int, head: int) -> dict[str, list[str]]:
        return {
            self._lookahead_name(s): [f"r{number}"] for s, column in self._lookaheads.items() if column.precedes(head)
        }

    @functools.cached_property
    def precedence(self) -> Precedence:
        return Precedence(self._program.lowered)
