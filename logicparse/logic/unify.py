"""The one unifier: iterative, with the occurs check, over kanren's substitutions."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from typing import Any

from logicparse.logic.terms import (
    Term,
    Value,
    Variable,
    deref,
    fresh,
    identical,
    is_var,
    make,
    variables,
)
from logicparse.support import collector

State = dict[Any, Any]
Goal = Callable[[State], Iterator[State]]

# A state keeps its pending dif/2 constraints under this variable, as a term of pairs.
CONSTRAINTS = Variable("constraints")
CONSTRAINED = "$constrained"
_VISITS_BEFORE_MARKING = 2000
_pool_lock = threading.Lock()


def walk(term: Value, state: State) -> Value:
    term = deref(term)
    while is_var(term):
        value = state.get(term)
        if value is None:
            break
        term = deref(value)
    return term


def occurs(variable: Value, term: Term, state: State) -> bool:
    stack = [term]
    seen = None
    visits = 0
    while stack:
        compound = stack.pop()
        visits += 1
        if visits > _VISITS_BEFORE_MARKING:
            if seen is None:
                seen = set()
            if id(compound) in seen:
                continue
            seen.add(id(compound))
        for arg in compound.args:
            arg = walk(arg, state)
            if type(arg) is Term:
                if not arg.ground:
                    stack.append(arg)
            elif identical(arg, variable):
                return True
    return False


def bind(variable: Value, value: Any, state: State, trail: list[Value] | None) -> bool:
    if type(value) is Term:
        compound = value
        if not compound.ground and occurs(variable, compound, state):
            return False
    elif identical(variable, value):
        return True
    state[variable] = value
    if trail is not None:
        trail.append(variable)
    return True


def unify_in_place(first: Value, second: Value, state: State, trail: list[Value] | None) -> bool:
    """Extend the state so that the terms are equal. On failure it holds some of the bindings."""
    first = walk(first, state)
    second = walk(second, state)
    if is_var(first):
        return bind(first, second, state, trail)
    if is_var(second):
        return bind(second, first, state, trail)
    if type(first) is not Term or type(second) is not Term:
        return identical(first, second)
    pending = [first, second]
    seen = None
    visits = 0
    while pending:
        right = pending.pop()
        left = pending.pop()
        if left.ground and right.ground:
            if not identical(left, right):
                return False
            continue
        if left.functor != right.functor or len(left.args) != len(right.args):
            return False
        visits += 1
        if visits > _VISITS_BEFORE_MARKING:
            if seen is None:
                seen = set()
            if (id(left), id(right)) in seen:
                continue
            seen.add((id(left), id(right)))
        for index in range(len(left.args)):
            one = walk(left.args[index], state)
            other = walk(right.args[index], state)
            if one is other:
                continue
            if is_var(one):
                if not bind(one, other, state, trail):
                    return False
            elif is_var(other):
                if not bind(other, one, state, trail):
                    return False
            elif type(one) is Term and type(other) is Term:
                pending.append(one)
                pending.append(other)
            elif not identical(one, other):
                return False
    return True


def undo(state: State, trail: list[Value], height: int) -> int:
    """Take back what the trail records above a height: a variable, or a key with its old value."""
    while len(trail) > height:
        entry = trail.pop()
        if type(entry) is tuple:
            state[entry[0]] = entry[1]
        else:
            del state[entry]
    return 0


def unified(first: Value, second: Value, state: State) -> State | None:
    """A new state in which the terms are equal, if there is one."""
    extended = state.copy()
    if unify_in_place(first, second, extended, None) and constraints_hold(extended):
        return extended
    return None


class _Equal:
    def __init__(self, first: Value, second: Value) -> None:
        self.first, self.second = first, second

    def __call__(self, state: State) -> Iterator[State]:
        extended = unified(self.first, self.second, state)
        return iter(() if extended is None else (extended,))


def eq(first: Value, second: Value) -> Goal:
    """The kanren goal that two terms are equal."""
    return _Equal(first, second)


def renamed(variable: Value, renaming: State, pool: list[Value] | None) -> Value:
    name = renaming.get(variable)
    if name is None:
        if pool is None:
            name = fresh()
        else:
            if len(renaming) >= len(pool):
                with _pool_lock:
                    pool.append(Variable(f"_{len(pool)}"))
                    collector.exempt(pool[len(pool) - 1])  # it is never freed, so the terms over it need no walk either
            name = pool[len(renaming)]
        renaming[variable] = name
    return name


def rebuild(term: Value, state: State, renaming: State | None, pool: list[Value] | None) -> Value:
    """Apply the state. With a renaming, free variables become the pool's in order, or fresh ones."""
    term = walk(term, state)
    if type(term) is not Term:
        return renamed(term, renaming, pool) if renaming is not None and is_var(term) else term
    current = term
    if current.ground:
        return current
    parts: list[Value] = []
    stack: list[Value] = []
    done: list[Value] = []  # terms that are met, each followed by what it became
    while True:
        index = len(parts)
        if index < len(current.args):
            part = walk(current.args[index], state)
            if type(part) is Term:
                inner = part
                if not inner.ground:
                    mark = inner.mark
                    if mark < len(done) and mark % 2 == 0 and done[mark] is inner:
                        part = done[mark + 1]
                    else:
                        stack.append(current)
                        stack.append(parts)
                        current = inner
                        parts = []
                        continue
            elif renaming is not None and is_var(part):
                part = renamed(part, renaming, pool)
            parts.append(part)
            continue
        changed = current.depth == 0
        for index in range(len(parts)):
            changed = changed or parts[index] is not current.args[index]
        result = make(current.functor, tuple(parts)) if changed else current
        if not stack:
            return result
        current.mark = len(done)
        done.append(current)
        done.append(result)
        parts = stack.pop()
        current = stack.pop()
        parts.append(result)


def resolve(term: Value, state: State) -> Value:
    return rebuild(term, state, None, None)


def copy(term: Value, state: State) -> Value:
    return rebuild(term, state, {}, None)


_VARIANT_POOL: list[Value] = []


def variant_key(term: Value, state: State | None = None) -> Value:
    """A hashable value that is equal for two terms just when they differ only in variable names."""
    return rebuild(make("", (term,)), state or {}, {}, _VARIANT_POOL)


def constraints_hold(state: State) -> bool:
    pending = state.get(CONSTRAINTS)
    if pending is not None:
        for pair in pending.args:
            if identical(resolve(pair.args[0], state), resolve(pair.args[1], state)):
                return False
    return True


def freeze(term: Value, state: State, pool: list[Value] | None) -> Value:
    """The term as it stands, cut loose from the state, with the constraints that still bear on it."""
    if state.get(CONSTRAINTS) is not None:
        term = _with_constraints(resolve(term, state), state)
    return rebuild(term, state, {}, pool)


def _with_constraints(term: Value, state: State) -> Value:
    live = set(variables(term))
    kept: dict[Term, None] = {}
    for pair in resolve(state[CONSTRAINTS], state).args:
        needed: State = {}
        if not unify_in_place(pair.args[0], pair.args[1], needed, None):
            continue
        # What is left is the bindings that would break it. One of a forgotten variable never comes.
        remainder = make("-", (make("", tuple(needed)), make("", tuple(needed.values()))))
        if live.issuperset(variables(remainder)):
            kept[remainder] = None
    return make(CONSTRAINED, (term, *kept)) if kept else term


def thaw(frozen: Value, state: State) -> Value:
    """The term inside a frozen one. Its constraints are added to the state."""
    if type(frozen) is not Term:
        return frozen
    wrapper = frozen
    if wrapper.functor != CONSTRAINED:
        return frozen
    earlier = state.get(CONSTRAINTS)
    state[CONSTRAINTS] = make("", wrapper.args[1:] + (earlier.args if earlier is not None else ()))
    return wrapper.args[0]
