"""The predicates that every grammar can call: the built-ins, and those of the libraries in this folder.

A library is a file that begins with `:- module(Name, Exports).` Its paragraphs are read as they are needed, which keeps
start-up short. Its clauses call its own predicates first, then the other libraries', and only then a grammar's.
"""

from __future__ import annotations

import functools
import importlib
import re
import threading
from pathlib import Path

from logicparse.errors import Place
from logicparse.logic.database import Builtin, Clause, Database, Predicate
from logicparse.logic.library.registry import BUILTINS
from logicparse.logic.syntax.operators import STANDARD_OPERATORS, Operators
from logicparse.logic.syntax.reader import TermReader
from logicparse.logic.syntax.tokens import statements
from logicparse.logic.terms import Signature, Value, is_a

_FOLDER = Path(__file__).parent
_IN_PYTHON = ("atoms", "builtins", "characters", "format", "streams")
# What these export can be called without use_module.
_AUTOLOADED = "control aggregate apply assoc clpfd error lists option ordsets pairs pamps terms text yall".split()
_HEADER = re.compile(r"^:- module\([^,]*,\s*\[([^\]]*)\]\)", re.MULTILINE)
_EXPORT = re.compile(r"(?:'([^']+)'|\(([^()\s]+)\)|([^\s,/]+))(//?)([0-9]+)")
_HEAD_NAME = re.compile(r"^(?:'([^']+)'|([a-z]\w*)|[A-Z_]\w* (\S+)|([-+*/\\^<>=~.?@#&$]+))", re.MULTILINE)
_lock = threading.RLock()


class Module(Database):
    """One library. `exports` lists what it offers, with a nonterminal's two more arguments counted."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.name = path.name
        self.text = path.read_text("utf-8")
        header = _HEADER.search(self.text)
        self.exports: list[Signature] = [
            (_name(groups[:3]), int(groups[4]) + 2 * (groups[3] == "//"))
            for groups in _EXPORT.findall(header.group(1) if header else "")
        ]

    @functools.cached_property
    def paragraphs(self) -> dict[str, list[str]]:
        """By the name of each predicate that they define."""
        found: dict[str, list[str]] = {}
        for paragraph in self.text.split("\n\n"):
            if ":- module(" not in paragraph:
                for name in set(map(_name, _HEAD_NAME.findall(paragraph))):
                    found.setdefault(name, []).append(paragraph)
        return found

    def own(self, key: Signature) -> Predicate | Builtin | None:
        if key not in self.defined and key[0] in self.paragraphs:
            with _lock:
                if key not in self.defined:
                    # Made whole before it is shown, in case of another thread or an interrupt.
                    self.defined = {**self.read(self.paragraphs[key[0]], key[0]), **self.defined}
        return self.defined.get(key)

    def read(self, paragraphs: list[str], name: str) -> dict[Signature, Predicate | Builtin]:
        found = Database()
        for paragraph in paragraphs:
            for term in _terms(self.name, paragraph):
                head, body = term.args if is_a(term, ":-", 2) else (term, "true")
                found.add(Clause(head, body, None, self))
        return {key: predicate for key, predicate in found.defined.items() if key[0] == name}

    def find(self, key: Signature) -> Predicate | Builtin | None:
        return self.own(key) or library().find(key)

    def overrides(self, name: str, arity: int) -> bool:
        return False


def _name(groups: tuple[str, ...]) -> str:
    return "".join(groups).replace("\\\\", "\\")


@functools.cache
def _terms(file: str, paragraph: str) -> list[Value]:
    source = Place(file, paragraph, 0)
    reader = TermReader(source, Operators(STANDARD_OPERATORS))
    reader.double_quotes = "codes"
    return [reader.read(tokens) for tokens in statements(source)]


class _Library(Database):
    """Nothing is read for a grammar that has no goals, and only the core for one that compares and counts."""

    @functools.cached_property
    def core(self) -> dict[Signature, Builtin]:
        importlib.import_module(f"{__package__}.builtins")
        return dict(BUILTINS)

    @functools.cached_property
    def homes(self) -> dict[Signature, Module]:
        """The library of each predicate that is written in Prolog. The others are in `defined` from now on."""
        for name in _IN_PYTHON:
            importlib.import_module(f"{__package__}.{name}")
        self.defined.update(BUILTINS)
        return {key: module for module in map(_module, _AUTOLOADED) for key in module.exports}

    def find(self, key: Signature) -> Predicate | Builtin | None:
        if key in self.core:
            return self.core[key]
        return self.homes[key].own(key) if key in self.homes else self.defined.get(key)

    def overrides(self, name: str, arity: int) -> bool:
        return False

    def is_withheld(self, key: Signature) -> bool:
        return key[0] in _withheld()

    def signatures(self) -> list[Signature]:
        in_prolog = list(self.homes)
        return [*self.defined, *in_prolog]


@functools.cache
def library() -> Database:
    return _Library()


@functools.cache
def _withheld() -> frozenset[str]:
    return frozenset((_FOLDER / "withheld.txt").read_text("utf-8").partition("\n")[2].split())


@functools.cache
def _module(name: str) -> Module:
    return Module(_FOLDER / f"{name}.pl")


def library_module(name: str) -> Module | None:
    """The library that `use_module(library(name))` means, if there is one: "lists", say, or "dcg/basics"."""
    is_there = re.fullmatch(r"\w+(/\w+)?", name, re.ASCII) and (_FOLDER / f"{name}.pl").is_file()
    return _module(name) if is_there else None
