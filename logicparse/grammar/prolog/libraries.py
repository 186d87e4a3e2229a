"""Nonterminals that a grammar borrows from the DCG libraries, whose rules are in library/."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from pathlib import Path

from logicparse.errors import Place
from logicparse.grammar.facts import Facts
from logicparse.grammar.prolog.modules import LIBRARY, is_private
from logicparse.grammar.rules import (
    Category,
    Rule,
    category_of,
    defined_by,
    is_hidden,
    name_of,
    nonterminal_of,
    predicate_of,
)
from logicparse.logic.syntax.operators import STANDARD_OPERATORS
from logicparse.logic.syntax.reader import TermReader
from logicparse.logic.syntax.tokens import statements
from logicparse.logic.terms import Signature, arguments, compound, operands

LIBRARIES = ("dcg/basics", "dcg/high_order", "dcgs")
# The chart's built-in nonterminals, as a depth-first search runs them.
BUILT_IN = "built_in"
_NEEDS_NO_IMPORT = {("optional", 2), ("sequence", 3), ("sequence", 5), ("foreach", 2), ("foreach", 3)}


@functools.cache
def _source(library: str) -> Place:
    path = Path(__file__).with_name("library") / f"{library.rpartition('/')[2]}.pl"
    return Place(path.name, path.read_text("utf-8"), 0)


@functools.cache
def rules_in(library: str) -> dict[Category, list[Rule]]:
    """A library's rules call only its hidden nonterminals, so a grammar may redefine any of the others."""
    source = _source(library)
    reader = TermReader(source, STANDARD_OPERATORS)
    reader.double_quotes = "codes"
    found: dict[Category, list[Rule]] = {}
    for tokens in statements(source):
        head, body = reader.read(tokens).args
        found.setdefault(defined_by(head), []).append(Rule(head, tuple(operands(body, ","))))
    return found


class Borrowing:
    def __init__(self, facts: Facts) -> None:
        self.imported = [name for (name,) in facts.library.rows if name in LIBRARIES]
        self.starts = [category_of(goal) for (goal,) in facts.start.rows[-1:]]
        self.taken: set[Category] = set()

    def rules_of(self, category: Category) -> list[Rule]:
        if is_private(LIBRARY, name_of(category)):
            name, arity = predicate_of(category)
            rules = self.rules_of(nonterminal_of((name.partition(":")[2], arity)))
            return [rule._replace(head=compound(name, arguments(rule.head))) for rule in rules]
        is_helper = is_hidden(category) and f"'{name_of(category)}'" in _source("dcg/high_order").text
        unasked = ["dcg/high_order"] * (category in _NEEDS_NO_IMPORT or is_helper)
        return next(filter(None, (rules_in(name).get(category) for name in self.imported + unasked)), [])

    def needed(self, lowered: list[Rule], defined: set[Category], claimed: set[Signature]) -> Iterator[Rule]:
        """The rules of what `lowered` uses and does not define. It grows as they are lowered in their turn."""
        # A body that is passed as data may name any of dcg/basics.
        wanted = [*self.starts, *(rules_in("dcg/basics") if "dcg/basics" in self.imported else ())]
        seen = 0
        while wanted or seen < len(lowered):
            used = {item: None for rule in lowered[seen:] for item in rule.body if item not in defined}
            wanted += map(category_of, Rule("", tuple(used)).nonterminals())
            seen = len(lowered)
            for category in wanted:
                if category not in defined and predicate_of(category) not in claimed and self.rules_of(category):
                    defined.add(category)
                    self.taken.add(category)
                    yield from self.rules_of(category)
            wanted = []
