"""Tokens that are given one by one, as a line. The commonest kinds need no object of their own."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from logicparse.inputs.lattice import Line, Path
from logicparse.inputs.text.vocabulary import Vocabulary
from logicparse.limits import Clock
from logicparse.logic.terms import Term, Token, cases, make


def line_of(source: Iterable[Any], vocabulary: Vocabulary) -> Line:
    path = Path([])
    tokens: list[Token] = path.tokens
    literals = vocabulary.literals
    # By the keys of an event, the functor of its frame and the key of each argument.
    shapes: dict[tuple[Any, ...], tuple[str, list[str]]] = {}
    events: dict[Term, Term] = {}  # a log repeats itself, and equal events share one term
    clock = None
    for given in source:
        if len(tokens) & 0xFFFF == 0xFFFF:  # the source may never end
            clock = clock or Clock(vocabulary.clock.limits)
            clock.check()
            if len(tokens) > clock.limits.chart_size:
                raise clock.limits.error("chart_size", "the number of tokens")
        token: Token = None
        if type(given) is str:
            token = given if given in literals else None
        elif type(given) is dict and (shape := shapes.get(tuple(given))):
            event = _flat_event(given, shape[0], shape[1])
            token = None if event is None else events.setdefault(event, event)
        if token is None:
            arc = vocabulary.exact(given, len(tokens) + 1)
            token = arc.token
            if arc.word is not None:
                path.written[len(tokens)] = arc
            elif type(given) is dict and all(map(_is_ascii, given)):
                shapes[tuple(given)] = token.functor, ["verb", *[name for name, _ in cases(token)]]
        tokens.append(token)
    if path.written:
        _drop_unknown_tags(path, vocabulary)
    return Line.of_path(path)


def _drop_unknown_tags(path: Path, vocabulary: Vocabulary) -> None:
    """If the grammar has none of the tags, it is a grammar of words, which lacks some of these."""
    tagged = {at: arc for at, arc in path.written.items() if arc.is_tag}
    if tagged and vocabulary.words.isdisjoint([arc.token for arc in tagged.values()]):
        for at in tagged:
            path.tokens[at] = path.written.pop(at).word


def _is_ascii(key: object) -> bool:
    return type(key) is str and key.isascii()


def _flat_event(given: dict[str, Any], functor: str, keys: list[str]) -> Term | None:
    """The frame, if each value stands as it is."""
    values = [given[key] for key in keys]
    for value in values:
        if type(value) is not str or not value or not value.isascii():
            return None
    return make(functor, tuple(values))
