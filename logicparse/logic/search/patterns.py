# cython: boundscheck=False, wraparound=False
"""The terms of a clause, compiled. A pattern can be built, matched or evaluated, given the values of one use."""

from __future__ import annotations

from logicparse.logic.arithmetic import apply_binary, evaluate, operation_code
from logicparse.logic.search import refs
from logicparse.logic.search.codes import HELD, SURVEYED
from logicparse.logic.search.store import Store
from logicparse.logic.terms import Ref, Term, Value, identical


class Pattern:
    """By itself, a variable that stands only once in its clause."""

    def build(self, store: Store, values: list[Value]) -> Value:
        """The term, which is never a bound variable."""
        return store.fresh()

    def match(self, store: Store, values: list[Value], term: Value) -> bool:
        return True

    def admits(self, term: Value) -> bool:
        """False if a glance shows that the term, which is not a bound variable, cannot match."""
        return True

    def number(self, store: Store, values: list[Value]) -> Value:
        value = self.build(store, values)
        if type(value) is int or type(value) is float:
            return value
        return evaluate(value, store.state, store.limits, store.clock)


class First(Pattern):
    """A variable's first use just names the term that it meets."""

    def __init__(self, slot: int) -> None:
        self.slot = slot

    def build(self, store: Store, values: list[Value]) -> Value:
        ref = values[self.slot] = store.fresh()
        return ref

    def match(self, store: Store, values: list[Value], term: Value) -> bool:
        values[self.slot] = term
        return True


class Again(Pattern):
    def __init__(self, slot: int) -> None:
        self.slot = slot

    def build(self, store: Store, values: list[Value]) -> Value:
        return refs.deref(values[self.slot])

    def match(self, store: Store, values: list[Value], term: Value) -> bool:
        return store.equate(values[self.slot], term)


class Constant(Pattern):
    """A ground term; or, in a goal that was made as the search ran, any term."""

    def __init__(self, value: Value) -> None:
        self.value = value

    def build(self, store: Store, values: list[Value]) -> Value:
        return refs.deref(self.value)

    def match(self, store: Store, values: list[Value], term: Value) -> bool:
        return term is self.value or store.equate(self.value, term)

    def admits(self, term: Value) -> bool:
        return may_equal(self.value, term)


def may_equal(constant: Value, term: Value) -> bool:
    if term is constant or type(term) is Ref:
        return True
    if type(term) is not type(constant):
        return False
    if type(term) is not Term:
        return identical(term, constant)
    given = term
    own = constant
    return given.digest == own.digest if given.ground else given.functor == own.functor


class Structure(Pattern):
    """`older` lists the slots in it that have a value beforehand. Only they can fail the occurs check."""

    def __init__(self, functor: str, parts: tuple[Pattern, ...], older: tuple[int, ...]) -> None:
        self.functor = functor
        self.parts = parts
        self.first = parts[0]
        self.last = parts[len(parts) - 1]
        self.older = older
        self.operation = operation_code(functor) if len(parts) == 2 else 0

    def build(self, store: Store, values: list[Value]) -> Value:
        first = self.first.build(store, values)
        if len(self.parts) == 2:
            return store.construct(self.functor, (first, self.last.build(store, values)))
        if len(self.parts) == 1:
            return store.construct(self.functor, (first,))
        args = [first] * len(self.parts)
        for index in range(1, len(self.parts)):
            part = self.parts[index]
            args[index] = part.build(store, values)
        return store.construct(self.functor, tuple(args))

    def match(self, store: Store, values: list[Value], term: Value) -> bool:
        term = refs.deref(term)
        if type(term) is Ref:
            return self.write(store, values, term)
        if type(term) is not Term:
            return False
        given = term
        args = given.args
        if len(args) != len(self.parts) or given.functor != self.functor:
            return False
        if len(args) == 2:
            return self.first.match(store, values, args[0]) and self.last.match(store, values, args[1])
        for index in range(len(args)):
            part = self.parts[index]
            if not part.match(store, values, args[index]):
                return False
        return True

    def write(self, store: Store, values: list[Value], ref: Ref) -> bool:
        if ref.exposure == SURVEYED:
            return store.bind(ref, self.build(store, values))
        for slot in self.older:
            value = refs.deref(values[slot])
            if value is ref:
                return False
            if ref.exposure == HELD and type(value) is Term:
                inner = value
                if not inner.ground and store.occurs(ref, inner):
                    return False
        return store.assign(ref, self.build(store, values))

    def admits(self, term: Value) -> bool:
        if type(term) is not Term:
            return type(term) is Ref
        given = term
        if len(given.args) != len(self.parts) or given.functor != self.functor:
            return False
        return self.first.admits(refs.deref(given.args[0]))

    def number(self, store: Store, values: list[Value]) -> Value:
        if not self.operation:
            return evaluate(self.build(store, values), store.state, store.limits, store.clock)
        left = self.first.number(store, values)
        right = self.last.number(store, values)
        return apply_binary(self.operation, self.functor, left, right, store.limits, store.clock)


class Deep(Pattern):
    """A term too deep for recursion, such as a long list, with a pattern for each of its variables."""

    def __init__(self, term: Term, variables: dict[Value, Pattern]) -> None:
        self.term = term
        self.variables = variables

    def build(self, store: Store, values: list[Value]) -> Value:
        bindings = {}
        for variable, part in self.variables.items():
            bindings[variable] = part.build(store, values)
        return store.transfer(self.term, bindings, None)

    def match(self, store: Store, values: list[Value], term: Value) -> bool:
        return store.equate(self.build(store, values), term)
