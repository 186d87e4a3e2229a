"""One statement written in Python, with the line that made it."""

from __future__ import annotations

import linecache
import sys
from collections.abc import Callable, Iterable
from types import FrameType
from typing import Any, NamedTuple

from logicparse.errors import GrammarError, LogicParseError, Place
from logicparse.grammar.facts import Row
from logicparse.limits import DEFAULT_LIMITS
from logicparse.logic.syntax.writer import check_written_size
from logicparse.logic.terms import Value, Variable, from_python, holding, variables
from logicparse.logic.unify import resolve


class Statement(NamedTuple):
    """Rows for the facts, each with the name of its relation. A row's id is left out: all share one, given later."""

    rows: tuple[tuple[str, Row], ...]
    place: Place

    def __repr__(self) -> str:
        return f"<Statement at {self.place.file}:{self.place.line}>"


class Site:
    """The call in the user's program that is making a statement. An error inside `with` is put at its line."""

    def __init__(self) -> None:
        frame = sys._getframe(1)
        while frame.f_back is not None and frame.f_globals.get("__name__", "").partition(".")[0] == "logicparse":
            frame = frame.f_back
        self.frame: FrameType = frame
        file, number = frame.f_code.co_filename, frame.f_lineno
        line = linecache.getline(file, number, frame.f_globals).rstrip()
        self.place = Place(file, line, len(line) - len(line.lstrip()), number)

    def __enter__(self) -> Site:
        return self

    def __exit__(self, _kind: Any, error: BaseException | None, _traceback: Any) -> None:
        if isinstance(error, LogicParseError):
            error.place = error.place or self.place

    def names_of(self, things: Iterable[object]) -> dict[int, str]:
        """By id: what the program calls each of these, if anything."""
        wanted = set(map(id, things))
        scopes = (self.frame.f_globals, self.frame.f_locals) if wanted else ()
        return {id(value): name for scope in scopes for name, value in list(scope.items()) if id(value) in wanted}

    def own(self, *terms: Value) -> tuple[Value, ...]:
        """The terms with variables of their own, since a program uses the same ones in many statements."""
        whole = term_of(holding("", terms))
        found = variables(whole)
        names = self.names_of(variable for variable in found if type(variable) is not Variable)
        renaming = {}
        for variable in found:
            token = str(variable.token)
            renaming[variable] = Variable(
                names.get(id(variable), "_") if token[1:].isdecimal() and token[0] == "_" else token
            )
        return tuple(resolve(whole, renaming).args)

    def statement(self, *rows: tuple[str, Row]) -> Statement:
        return Statement(rows, self.place)


def term_of(value: Any) -> Value:
    try:
        term = from_python(value)
        hash(term)
    except (TypeError, ValueError) as error:
        hint = "a term holds strings, numbers, variables, lists, dicts and terms; give anything else to a function"
        raise GrammarError(f"this cannot be part of a grammar: {error}", hint=hint) from None
    check_written_size(term, DEFAULT_LIMITS)
    return term


class Callee:
    """A Python function in a goal, until the grammar gives it a predicate's name."""

    def __init__(self, function: Callable[..., Any], name: str) -> None:
        self.function = function
        self.name = name

    def __repr__(self) -> str:
        return self.name
