"""Terms as Prolog text."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice

from logicparse.limits import DEFAULT_LIMITS, Clock, Limits
from logicparse.logic.integers import digits
from logicparse.logic.syntax.operators import STANDARD_OPERATORS, Operators
from logicparse.logic.terms import (
    CONS,
    FEATURES,
    NIL,
    String,
    Term,
    Value,
    cases,
    is_a,
    is_frame,
    is_var,
    subterms,
    term_text,
)

SYMBOL_CHARACTERS = "+-*/\\^<>=~:.?@#&$"
SLASH = "/"
_WORD = re.compile(r"\w+")
_ESCAPES = {"\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r", "\a": "\\a", "\b": "\\b", "\f": "\\f", "\v": "\\v"}
_NOT_FINITE = {"inf": "1.0Inf", "-inf": "-1.0Inf", "nan": "1.5NaN"}
_MOST_SHOWN = 100_000
_LOOK_EVERY = 10_000
_NO_OPERATORS = Operators(STANDARD_OPERATORS)
_NO_OPERATORS.prefix, _NO_OPERATORS.infix, _NO_OPERATORS.postfix = {}, {}, {}

# What is still to be written: finished text, or a term with the highest priority allowed there.
_Piece = str | tuple[Value, int]


def starts_variable(name: str) -> bool:
    return name[0] == "_" or name[0].isupper() or name[0].istitle()


def quote(atom: str) -> str:
    if _WORD.fullmatch(atom) and atom[0].isalpha() and not starts_variable(atom):
        return atom
    if atom in (NIL, "{}", "!", ";"):
        return atom
    if atom and not atom.strip(SYMBOL_CHARACTERS) and atom != "." and not atom.startswith("/*"):
        return atom
    return enclosed(atom, "'")


def enclosed(text: str, mark: str) -> str:
    escaped = (_ESCAPES.get(c) or (c if c.isprintable() else f"\\x{ord(c):X}\\") for c in text)
    return mark + "".join(escaped).replace(mark, "\\" + mark) + mark


def write(
    term: Value,
    quoted: bool = True,
    operators: Operators = STANDARD_OPERATORS,
    priority: int = 1200,
    spaced: bool = False,
    *,
    spaced_arguments: bool = False,
    numbervars: bool = False,
    ignore_operators: bool = False,
    clock: Clock | None = None,
) -> str:
    """The term as `writeq` gives it, or as `write` does if not quoted. `spaced` is the style of a source file."""
    check_written_size(term, clock.limits if clock else DEFAULT_LIMITS)
    writer = _Writer(term, quoted, _NO_OPERATORS if ignore_operators else operators, spaced or spaced_arguments)
    writer.spaced, writer.numbervars = spaced, numbervars
    return writer.text(priority, clock=clock)


def brief(term: Value, width: int = 120, quoted: bool = True) -> str:
    """Text for a message: the start of the term, however large it is."""
    text = _Writer(term, quoted, STANDARD_OPERATORS, True).text(1200, width)
    return text if len(text) <= width else text[:width] + "..."


def _shown(term: Value, whole: bool = False) -> str:
    """For `str`, the whole. For `repr`, only the start of a term that is too large to write."""
    if whole or not _is_inflated(term, _MOST_SHOWN):
        return write(term)
    return _Writer(term, True, STANDARD_OPERATORS, False).text(1200, 1000) + "..."


def check_written_size(term: Value, limits: Limits) -> None:
    """Refuse a term that is too large to write or walk part by part, though its shared parts make it small."""
    if _is_inflated(term, limits.term_size):
        hint = "its parts are shared, so it is small in memory, and can be taken apart"
        raise limits.error("term_size", "the written size of a term", hint=hint)


def _is_inflated(term: Value, bound: float) -> bool:
    """Whether its text would have more parts than the bound, and many times more than it has in memory."""
    if type(term) is not Term or term.size <= bound:
        return False
    seen, stack, parts = {id(term)}, [term], 0
    while stack:
        args = stack.pop().args
        parts += len(args)
        for arg in args:
            if type(arg) is Term and id(arg) not in seen:
                seen.add(id(arg))
                stack.append(arg)
    return term.size > 16 * parts


def number_text(number: int | float) -> str:
    if isinstance(number, int):
        return digits(number)
    text = repr(number)
    if 1e15 <= abs(number) < 1e16:
        import decimal

        text = format(decimal.Decimal(text).normalize(), "e")
    mantissa, _, exponent = text.partition("e")
    if "." not in mantissa and exponent:
        mantissa += ".0"
    return f"{mantissa}e{int(exponent):+}" if exponent else mantissa


class _Writer:
    def __init__(self, term: Value, quoted: bool, operators: Operators, spaced: bool) -> None:
        self.term = term
        self.quoted = quoted
        self.operators = operators
        self.comma = ", " if spaced else ","
        self.spaced = spaced
        self.numbervars = False
        self.enough = math.inf
        self.uses: Counter[Value] | None = None

    def text(self, priority: int, enough: float = math.inf, clock: Clock | None = None) -> str:
        """It may stop once it has more than `enough` characters."""
        self.enough = enough
        limits = clock.limits if clock else DEFAULT_LIMITS
        written: list[str] = []
        stack: list[_Piece] = [(self.term, priority)]
        size, next_look = 0, _LOOK_EVERY
        while stack and size <= enough:
            piece = stack.pop()
            if not isinstance(piece, str):
                stack.extend(reversed(self.pieces(*piece)))
            elif piece:
                if written and _would_fuse(written[-1][-1], piece[0]):
                    written.append(" ")
                written.append(piece)
                size += len(piece)
                if size > next_look:
                    next_look = size + _LOOK_EVERY
                    if clock is not None:
                        clock.check()
                    if size > limits.file_size:
                        raise limits.error("file_size", "the text of a term")
        return "".join(written)

    def atom(self, name: str) -> str:
        if len(name) > self.enough:
            name = name[: int(self.enough) + 1]
        return quote(name) if self.quoted else name

    def pieces(self, term: Value, priority: int) -> list[_Piece]:
        if type(term) is str:
            if priority < 999 and term in self.operators and (self.quoted or not self.spaced):
                return ["(", self.atom(term), ")"]
            return [self.atom(term)]
        if isinstance(term, (int, float)):
            text = number_text(term)
            return [text if self.spaced else _NOT_FINITE.get(text, text)]
        if is_var(term):
            return [str(term.token)]
        if type(term) is String:
            text = term.text if len(term.text) <= self.enough else term.text[: int(self.enough) + 1]
            return [enclosed(text, '"') if self.quoted else text]
        if type(term) is not Term:
            return [str(term)]
        if is_a(term, CONS, 2):
            return self.list_pieces(term)
        if is_frame(term):
            return self.features(term) if term.functor.startswith(FEATURES) else self.frame(term)
        if len(term.args) == 1 and (pieces := self.special(term.functor, term.args[0])):
            return pieces
        own, pieces = self.operation(term)
        if not pieces:
            return [self.atom(term.functor) + "(", *self.listed(term.args), ")"]
        return ["(", *pieces, ")"] if own > priority else pieces

    def special(self, name: str, arg: Value) -> list[_Piece]:
        if name == "{}" and self.operators is not _NO_OPERATORS:
            return ["{", (arg, 1200), "}"]
        if name == "$VAR" and self.numbervars and type(arg) is int and arg >= 0:
            return [f"{chr(65 + arg % 26)}{digits(arg // 26) if arg >= 26 else ''}"]
        if name == "$VAR" and self.numbervars and type(arg) is str and _WORD.fullmatch(arg) and starts_variable(arg):
            return [arg]
        return ["<", (arg, 0), ">"] if name == "<>" else []

    def list_pieces(self, term: Value) -> list[_Piece]:
        items: list[Value] = []
        while is_a(term, CONS, 2) and len(items) <= self.enough:
            items.append(term.args[0])
            term = term.args[1]
        ending: list[_Piece] = ["]"] if term == NIL else ["|", (term, 999), "]"]
        return ["[", *self.listed(items), *ending]

    def listed(self, items: Sequence[Value]) -> list[_Piece]:
        pieces: list[_Piece] = []
        for item in items if len(items) <= self.enough else items[: int(self.enough) + 1]:
            pieces += [self.comma, (item, 999)]
        return pieces[1:]

    def operation(self, term: Term) -> tuple[int, list[_Piece]]:
        name, args = term.functor, term.args
        if len(args) == 2 and name in self.operators.infix:
            own, kind = self.operators.infix[name]
            sign = self.comma if name == "," else "|" if name == "|" else self.atom(name)
            right = own - (kind[2] == "x")
            if name != "," and self.spaced and (name.isalpha() or own >= 700):
                sign = f" {sign} "
            elif sign[-1:].isalnum() and self.beginning(args[1], right) == "(":
                sign += " "
            return own, [(args[0], own - (kind[0] == "x")), sign, (args[1], right)]
        if len(args) == 1 and name in self.operators.prefix:
            own, kind = self.operators.prefix[name]
            inner = own - (kind[1] == "x")
            first = self.beginning(args[0], inner)
            if self.spaced and first:
                return 0, []
            # Without a space, a bracket would begin the arguments or cases, and a digit would take the sign.
            is_apart = first in ("(", "{") or first == "0" and name == "-"
            return own, [self.atom(name) + " " * is_apart, (args[0], inner)]
        if len(args) == 1 and name in self.operators.postfix:
            own, kind = self.operators.postfix[name]
            return own, [(args[0], own - (kind[0] == "x")), self.atom(name)]
        return 0, []

    def beginning(self, operand: Value, priority: int) -> str:
        """`(` or `{` if the operand's text begins so, `0` if it begins with a number, and else nothing."""
        while type(operand) is Term:
            tables = (
                (self.operators.prefix, self.operators.postfix) if len(operand.args) == 1 else (self.operators.infix,)
            )
            table = next((table for table in tables if operand.functor in table and len(operand.args) <= 2), None)
            if table is None:
                return "{" if operand.functor == "{}" else ""
            own, kind = table[operand.functor]
            if own > priority or kind[0] == "f":
                return "(" if own > priority else ""
            operand, priority = operand.args[0], own - (kind[0] == "x")
        if type(operand) is str:
            return "(" if operand in self.operators else "{" if operand == "{}" else ""
        return "0" if isinstance(operand, (int, float)) else ""

    def frame(self, term: Term) -> list[_Piece]:
        pieces: list[_Piece] = []
        for name, value in cases(term):
            pieces += [self.comma, self.atom(name), self.comma.replace(",", ":"), (value, 999)]
        root = term.args[0]
        return ["'{}'" if root == "{}" and self.quoted else (root, 0), "{", *pieces[1:], "}"]

    def features(self, term: Term) -> list[_Piece]:
        """NLTK's notation, without the features that say nothing."""
        if self.uses is None:
            most = None if self.enough == math.inf else _MOST_SHOWN
            self.uses = Counter(part for part in islice(subterms(self.term), most) if is_var(part))
        pieces: list[_Piece] = []
        slash: list[_Piece] = []
        for name, value in cases(term):
            if is_var(value) and self.uses[value] == 1:
                continue
            if name == SLASH:
                slash = [] if value == "-" else [SLASH, (value, 0)]
            elif type(value) is str and value in ("+", "-"):
                pieces += [",", value + name]
            else:
                pieces += [",", f"{name}={value}"] if type(value) is str else [",", name + "=", (value, 999)]
        root = term.args[0]
        named = not is_var(root) or self.uses[root] > 1
        inside = ["[", *pieces[1:], "]"] if pieces or not named else []
        return [str(root) if named else "", *inside, *slash]


def _would_fuse(last: str, first: str) -> bool:
    if last in SYMBOL_CHARACTERS:
        return first in SYMBOL_CHARACTERS
    return (last.isalnum() or last == "_") and (first.isalnum() or first == "_") or last.isdigit() and first == "'"


def text_of(value: Value) -> str:
    """A label or a token as it is shown: a name as it is, and a term as Prolog text."""
    return value if type(value) is str else write(value)


term_text.register(Term, _shown)
term_text.register(String, _shown)
