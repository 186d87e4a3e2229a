# cython: boundscheck=False, wraparound=False
"""Horn clauses, stored by predicate and indexed on whichever arguments a call binds."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from logicparse.errors import Place
from logicparse.limits import DEFAULT_LIMITS, Limits, collector_paused
from logicparse.logic.search.compiler import Compiler
from logicparse.logic.search.instructions import Code, Layout
from logicparse.logic.single_sided import no_matching_rule, single_sided
from logicparse.logic.syntax.operators import STANDARD_OPERATORS, Operators
from logicparse.logic.terms import CONS, Ref, Signature, Term, Value, deref, is_a, is_var, signature

Builtin = Callable[..., Any]
_ANY_KEY = object()
# Among so few clauses, a glance at each head is quicker than an index.
_FEW = 4


class Clause:
    """It is compiled when it is first tried. With a guard it is the rule `head, guard => body`.

    A clause with a scope looks there first for the predicates that it calls.
    """

    def __init__(
        self,
        head: Value,
        body: Value = "true",
        place: Place | None = None,
        scope: Database | None = None,
        guard: Value = None,
    ) -> None:
        self.is_single_sided = guard is not None
        self.head, self.body = single_sided(head, guard, body) if guard is not None else (head, body)
        self.place = place
        self.scope = scope
        self.code: Code | None = None
        # A lexicon is thousands of such facts, which are quicker to match as they stand than to compile.
        self.ground_args = self.head.args if self.body == "true" and type(head) is Term and self.head.ground else None

    def compile(self, database: Database) -> Code:
        overrides = (database if self.scope is None else self.scope).overrides
        compiler = Compiler(Layout(self.head, self.place, self.scope), overrides, database.limits)
        code = self.code = compiler.clause(self.head, self.body)
        return code


def index_key(term: Value) -> Any:
    if type(term) is Term:
        compound = term
        return compound.functor
    return term


class Predicate:
    """`modes` says, for each argument of a tabled predicate, which of its values to keep: `_`, `min`, and so on."""

    def __init__(self) -> None:
        self.clauses: list[Clause] = []
        # By an argument's position; and by ~position, on the first item of a list there.
        self.indexes: dict[int, dict[Any, list[Clause]]] = {}
        self.latest: tuple[Any, Any] = (None, None)  # a functor that came as the first argument, and its clauses
        self.tabled = False
        self.modes: tuple[Value, ...] = ()

    def add(self, clause: Clause) -> None:
        if clause.is_single_sided:
            if not self.clauses:
                self.clauses.append(Clause(*no_matching_rule(clause.head), clause.place, clause.scope))
            self.clauses.insert(len(self.clauses) - 1, clause)
        else:
            self.clauses.append(clause)
        if self.indexes:
            self.indexes, self.latest = {}, (None, None)

    def candidates(self, args: list[Value], arity: int) -> list[Clause]:
        """The clauses that may match, in order."""
        best = self.clauses
        if len(best) <= _FEW:
            if arity == 0 or type(args[0]) is not Term:
                return best
            cell, latest = args[0], self.latest
            if cell.functor is not latest[0]:
                latest = self.latest = (cell.functor, self.narrowed(best, 0, cell))
            return latest[1]
        for position in range(arity):
            if len(best) <= _FEW:
                break
            value = args[position]
            if type(value) is not Ref:
                best = self.narrowed(best, position, value)
                if len(best) > _FEW and is_a(value, CONS, 2):
                    cell = value
                    value = deref(cell.args[0])
                    if type(value) is not Ref:
                        best = self.narrowed(best, ~position, value)
        return best

    def narrowed(self, best: list[Clause], path: int, value: Value) -> list[Clause]:
        index = self.indexes.get(path)
        if index is None:
            index = self.build_index(path)
        found = index.get(index_key(value))
        if found is None:
            found = index[_ANY_KEY]
        return found if len(found) < len(best) else best

    def build_index(self, path: int) -> dict[Any, list[Clause]]:
        open_clauses: list[Clause] = []
        index: dict[Any, list[Clause]] = {_ANY_KEY: open_clauses}
        with collector_paused():
            for clause in self.clauses:
                arg = clause.head.args[path if path >= 0 else ~path]
                if path < 0 and not is_var(arg):
                    if not is_a(arg, CONS, 2):
                        continue
                    arg = arg.args[0]
                if is_var(arg):
                    for bucket in index.values():
                        bucket.append(clause)
                elif index_key(arg) in index:
                    index[index_key(arg)].append(clause)
                else:
                    index[index_key(arg)] = [*open_clauses, clause]
        self.indexes[path] = index
        return index


class Database:
    """Predicates by name and arity. What it lacks it takes from its parent, if it has one.

    The dialect, "swi" or "scryer", decides what the built-ins take a string and a character's type to be.
    """

    def __init__(self, parent: Database | None = None, limits: Limits = DEFAULT_LIMITS, dialect: str = "") -> None:
        self.parent = parent
        self.dialect: str = dialect or (parent.dialect if parent else "scryer")
        self.limits = limits
        self.operators: Operators = parent.operators if parent else STANDARD_OPERATORS  # for reading and writing
        self.defined: dict[Signature, Predicate | Builtin] = {}
        self.links: dict[Signature, Any] = {}  # what searches have looked up

    def predicate(self, key: Signature) -> Predicate:
        found = self.defined.get(key)
        if not isinstance(found, Predicate):
            found = self.defined[key] = Predicate()
            self.links = {}
        return found

    def add(self, clause: Clause) -> None:
        self.predicate(signature(clause.head)).add(clause)

    def find(self, key: Signature) -> Predicate | Builtin | None:
        found = self.defined.get(key)
        return self.parent.find(key) if found is None and self.parent is not None else found

    def overrides(self, name: str, arity: int) -> bool:
        """Whether a built-in's name has another meaning here."""
        return (name, arity) in self.defined or self.parent is not None and self.parent.overrides(name, arity)

    def is_withheld(self, key: Signature) -> bool:
        """Whether SWI-Prolog has this predicate, which is not defined here."""
        return self.parent is not None and self.parent.is_withheld(key)

    def signatures(self) -> list[Signature]:
        return [*self.defined, *(self.parent.signatures() if self.parent else ())]
