"""The values that NLTK's feature grammars compute: tuples, sets and lambda terms."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from logicparse.errors import GrammarError, require
from logicparse.logic.terms import Term, Value, is_var, list_items, make, transform, variables

TUPLE, CONCATENATION, SET, UNION, LAMBDA = "$tuple", "$concatenation", "$set", "$union", "$lambda"
QUOTED = "$quoted"
_COMPUTED = frozenset([TUPLE, CONCATENATION, SET, UNION, LAMBDA, QUOTED])


class Quoted(str):
    """The string '+', '-', 'None' or '[]'. As a bare atom it would be a truth value, None or the empty list."""

    __slots__ = ()


def string_value(text: str) -> Value:
    """The term for a string that is the value of a feature."""
    return make(QUOTED, (f"'{text}'",)) if text in ("+", "-", "None", "[]") else text


@dataclass(frozen=True)
class Values:
    """A tuple or set, once all of it is known. As in NLTK, it unifies only with its equal."""

    items: tuple[Value, ...]
    is_set: bool = False

    def __iter__(self) -> Iterator[Value]:
        return iter(self.items)

    def __len__(self) -> int:
        return len(self.items)

    def __repr__(self) -> str:
        inside = ", ".join(map(str, self.items))
        return f"{{{inside or '/'}}}" if self.is_set else f"({inside})"


def is_computed(term: Value) -> bool:
    return type(term) is Term and term.functor in _COMPUTED


def compute(term: Value, addresses: dict[Value, Value] | None = None) -> Value:
    """Work out each computed part whose variables are bound.

    With `addresses`, a finished tree is in hand: each @x gets a name of its own, and what is
    still unbound keeps the name that it was written with.
    """
    return transform(term, lambda part: _value(part, addresses) if is_computed(part) else part)


def _value(term: Term, addresses: dict[Value, Value] | None) -> Value:
    if addresses is None and variables(term):
        return term
    if term.functor == QUOTED:
        return Quoted(term.args[0][1:-1])
    if term.functor == LAMBDA:
        return _formula(term, {} if addresses is None else addresses)
    is_set = term.functor in (SET, UNION)
    items: list[Value] = []
    for item in list_items(term.args[0]):
        joins = term.functor in (CONCATENATION, UNION) and isinstance(item, Values) and item.is_set == is_set
        items.extend(item if joins else [item])
    return Values(tuple(sorted(set(items), key=str) if is_set else items), is_set)


def _formula(term: Term, addresses: dict[Value, Value]) -> Value:
    logic = require("nltk.sem.logic", "nltk", "a lambda term in <...>")
    text, names, *values = term.args
    try:
        formula = text if isinstance(text, logic.Expression) else logic.Expression.fromstring(text)
    except (logic.LogicalExpressionException, AssertionError, RecursionError) as error:
        raise GrammarError(f"cannot read the lambda term <{text}>: {str(error).splitlines()[0]}") from None
    for name, value in zip(list_items(names), values, strict=True):
        if is_var(value):
            if name[0] == "?":
                continue
            value = addresses.setdefault(value, f"z{1000 + len(addresses)}")
        if not isinstance(value, logic.Expression):
            value = logic.VariableExpression(logic.Variable(str(value)))
        formula = formula.replace(logic.Variable(name), value, name[0] == "@")
    try:
        return formula.simplify()
    except RecursionError:
        raise GrammarError(f"the lambda term <{text}> does not reduce") from None
