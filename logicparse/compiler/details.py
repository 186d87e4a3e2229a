"""What the relations need at a node of the trie whose rules have patterns, goals or bindings."""

from __future__ import annotations

from logicparse.logic.terms import Term, Value

# The kinds of move: the meeting of call and head, a terminal, a nonterminal, and a pair of braces.
ENTER, WORD, PHRASE, TEST = "enter", "word", "phrase", "test"


class Detail:
    __slots__ = ("finishes", "kind", "live", "shown", "term", "tests")

    def __init__(self, kind: str = "", term: Value = None, shown: Term | None = None) -> None:
        self.kind = kind  # of the move that leads here
        self.term = term  # its pattern or goal
        self.shown = shown  # its variables that a tree may show, which tell its solutions apart
        self.live: tuple[Value, ...] = ()  # the variables that the rest of the rules still need
        self.tests: list[int] = []
        self.finishes: list[tuple[int, Value]] = []  # rule and head


NO_DETAIL = Detail()  # of a node that asks nothing of the relations
