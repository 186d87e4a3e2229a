"""Every error and warning, and the one way that they are rendered."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

_EXCERPT_WIDTH = 100
# With the marks that reverse the direction of what follows them, and the halves of surrogate pairs.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


class Place(NamedTuple):
    """A spot in a text. Line and column, both from 1, are worked out when asked for."""

    file: str
    text: str
    offset: int
    first_line: int = 1

    @property
    def line(self) -> int:
        return self.text.count("\n", 0, self.offset) + self.first_line

    @property
    def column(self) -> int:
        return self.offset - self.text.rfind("\n", 0, self.offset)

    def at(self, part: str) -> Place:
        """Where a part stands in the statement that begins here, however it is spaced; failing that, here."""
        statement = re.split(r"\.\s*\n", self.text[self.offset : self.offset + 10_000], maxsplit=1)[0]
        spelled = r"\s*".join(map(re.escape, "".join(part[:40].split())))
        found = re.search(rf"(?<!\w){spelled}" + r"(?!\w)" * (len(part) <= 40 and part[-1:].isalnum()), statement)
        return self._replace(offset=self.offset + found.start()) if part and found else self

    def excerpt(self) -> str:
        """The line, cut to a readable width, over a caret."""
        begin = max(self.offset - self.column + 1, self.offset - _EXCERPT_WIDTH)
        before = printable(self.text[begin : self.offset].replace("\t", " "))
        after = printable(self.text[self.offset : self.offset + _EXCERPT_WIDTH].split("\n")[0].rstrip("\r"))
        return f"    {before}{after}\n    {' ' * display_width(before)}^"

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def __repr__(self) -> str:
        return f"<Place {self}>"


class LogicParseError(Exception):
    """The base of every error. It prints as place, message, excerpt with a caret, and hint."""

    part = ""

    def __init__(self, message: str, place: Place | None = None, hint: str = "", *, part: str = "") -> None:
        """`part` is the text of what is at fault, for code that knows that but not the statement's place."""
        super().__init__(message)
        self.message = message
        self.part = part
        self.place = place.at(part) if place and part else place
        self.hint = hint

    def locate(self, statement: Place | None) -> None:
        """If it has no place yet, give it one in this statement."""
        self.place = self.place or statement and statement.at(self.part)

    @property
    def file(self) -> str | None:
        return self.place.file if self.place else None

    @property
    def line(self) -> int | None:
        return self.place.line if self.place else None

    @property
    def column(self) -> int | None:
        return self.place.column if self.place else None

    def __str__(self) -> str:
        return render(self.message, self.place, self.hint)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.message,), self.__dict__


class GrammarError(LogicParseError):
    """A grammar or query that cannot be read, or that asks for what cannot be done."""


class InputError(LogicParseError):
    """An input, file or option that cannot be used."""


class GoalError(LogicParseError):
    """A goal went wrong as it ran: an undefined predicate, say, or an unbound argument."""


class LimitError(LogicParseError):
    """Work passed one of the `Limits`; `limit` is its name."""

    limit = ""


class GrammarWarning(UserWarning):
    """A grammar loads, but probably does not mean what its author intends."""


# What a reader does with a bad statement before it goes on to the next.
Report = Callable[[LogicParseError], None]


def stop(error: LogicParseError) -> None:
    raise error


def render(message: str, place: Place | None, hint: str = "") -> str:
    lines = [f"{place}: {message}", place.excerpt()] if place else [message]
    if hint:
        lines.append(f"hint: {hint}")
    return printable("\n".join(lines))


def printable(text: str, keep: str = "\n\t") -> str:
    """The text with each control character escaped, so that a terminal shows it and does not obey it."""
    return _CONTROL.sub(lambda found: found[0] if found[0] in keep else ascii(found[0])[1:-1], text)


def display_width(text: str) -> int:
    """How many terminal cells the text takes: two for a wide character, none for an accent."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)


def near_spellings(word: str, known: Iterable[str]) -> list[str]:
    import difflib

    by_folded = {name.casefold(): name for name in sorted(known) if name != word}
    close = difflib.get_close_matches(word.casefold(), by_folded, n=3, cutoff=0.65)
    return [by_folded[name] for name in close]


def did_you_mean(word: str, known: Iterable[str]) -> str:
    near = near_spellings(word, known)
    return f"did you mean {' or '.join(near)}?" if near else ""


def require(module: str, extra: str, purpose: str) -> Any:
    """Import an optional dependency, or say how to install it."""
    import importlib

    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise LogicParseError(
            f"{purpose} needs the package {module.split('.')[0]}",
            hint=f"install the extra: pip install 'logicparse[{extra}]'",
        ) from error


def annotate(error: Exception, note: str) -> None:
    """Add a line to the traceback of a user's own exception, which keeps its type and message."""
    if not isinstance(error, LogicParseError) and note not in getattr(error, "__notes__", ()):
        vars(error).setdefault("__notes__", []).append(note)  # as `add_note` does, from Python 3.11 on
