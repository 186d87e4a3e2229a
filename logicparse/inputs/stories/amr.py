"""PENMAN graphs as case frames, through the package penman."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from logicparse.errors import InputError, Place, require
from logicparse.inputs.stories.spreadsheets import cell_value
from logicparse.limits import Clock, Limits, too_deep
from logicparse.logic.terms import Term, Value, sorted_frame

_DEEPEST = 200
# A string that is never closed takes the rest of its line, so that no quote is read twice.
_MARK = re.compile(r'"(?:[^"\\\n]|\\.)*"?|#.*|[()]|[^\s()"]+')
_ALIGNMENT = re.compile(r"~(?:[a-z]\.?)?[0-9,]+")


def penman_frames(source: Place, limits: Limits) -> Iterator[Term]:
    import logging

    penman = require("penman", "amr", "reading PENMAN")
    if not (log := logging.getLogger("penman")).handlers:
        log.addHandler(logging.NullHandler())  # a role without a target is allowed, and needs no word on standard error
    clock = Clock(limits)
    for begin, text in _graphs(source):
        clock.check()
        try:
            tree = penman.parse(text)
        except penman.DecodeError as error:
            lines = text.splitlines(keepends=True)[: max((error.lineno or 1) - 1, 0)]
            offset = min(sum(map(len, lines)) + (error.offset or 0), len(text))
            raise InputError(f"bad PENMAN: {error.message}", source._replace(offset=begin + offset)) from None
        concepts: dict[str, Value] = {}
        for name, branches in tree.nodes():
            if (concept := dict(branches).get("/")) is not None:
                concepts.setdefault(name, _unquoted(_unaligned(concept)))
        if tree.node[0] not in concepts:
            raise InputError("this graph has no concept at its root", source._replace(offset=begin))
        yield _frame(tree.node, concepts)


def _graphs(source: Place) -> Iterator[tuple[int, str]]:
    """Each graph and its offset, with comments blanked. penman stops without a word at text that begins no graph."""
    text = source.text
    depth = begin = copied = 0
    pieces: list[str] = []
    for found in _MARK.finditer(text):
        mark, at = found.group(), found.start()
        if depth and (mark.startswith("# ::") or mark == "(" and text.endswith("\n\n", 0, at)):
            break
        if mark == "(":
            if not depth:
                begin, copied, pieces = at, at, []
            depth += 1
            if depth > _DEEPEST:
                raise too_deep(f"the nesting of this graph is deeper than {_DEEPEST}", source._replace(offset=at))
        elif mark[0] == "#":
            pieces += [text[copied:at], " " * len(mark)] if depth else []
            copied = found.end()
        elif not depth:
            raise InputError(f"unbalanced PENMAN: {mark[:20]!r} is outside any graph", source._replace(offset=at))
        elif mark == ")":
            depth -= 1
            if not depth:
                yield begin, "".join([*pieces, text[copied : found.end()]])
    if depth:
        raise InputError("unbalanced PENMAN: this bracket is never closed", source._replace(offset=begin))


def _unaligned(text: str) -> str:
    """Without the ~e.3 that ties it to a word of the sentence."""
    at = text.rfind("~")
    return text[:at] if at > 0 and _ALIGNMENT.fullmatch(text, at) else text


def _unquoted(text: str) -> str:
    """A string has JSON's escapes. A backslash that begins none stays."""
    if text[0] != '"':
        return text
    try:
        return json.loads(text, strict=False)
    except ValueError:
        return re.sub(r'\\(["\\])', r"\1", text[1:-1])


def _frame(node: tuple[str | None, list[tuple[str, Any]]], concepts: dict[str, Value]) -> Value:
    """Roles become cases in lower case. A role that stands again is numbered: mod, mod2, mod3."""
    name, branches = node
    pairs: dict[str, Value] = {}
    repeats: Counter[str] = Counter()
    for role, target in branches:
        if role == "/" or target is None:
            continue
        if isinstance(target, tuple):
            value = _frame(target, concepts)
        else:
            text = _unaligned(target)
            value = concepts[text] if text in concepts else _unquoted(text) if text[0] == '"' else cell_value(text)
        case = key = _unaligned(role)[1:].lower()
        while key in pairs:
            repeats[case] += 1
            key = f"{case}{repeats[case] + 1}"
        pairs[key] = value
    concept = concepts.get(name or "", name or "{}")
    return sorted_frame(concept, pairs.items()) if pairs else concept
