"""A string that is still being typed: its tokens so far, and the ways to go on."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from logicparse.chart.lines import LineReading
from logicparse.errors import GoalError
from logicparse.explain.expectation import expected, is_alive, read_open
from logicparse.explain.slots import open_slots
from logicparse.forest.request import Request
from logicparse.inputs.lattice import Arc, Line
from logicparse.inputs.text.characters import has_unspaced, is_word_character
from logicparse.logic.syntax.writer import text_of
from logicparse.logic.terms import Token
from logicparse.tasks.texts import each_reading, over, scanned

_MOST_FORKS = 500


class Completion(NamedTuple):
    """What may stand from the offset `start` on. For a slot, `text` is only its name, in angle brackets."""

    text: str
    start: int
    is_slot: bool = False


def open_reading(request: Request, text: str) -> tuple[Request, LineReading | None]:
    """The first reading of the text that can begin a sentence, and its chart; or the likeliest, and None."""
    request = over(request, text)
    if request.variant.scans:
        request = request.with_source(scanned(request))
    for each in each_reading(request) if not request.variant.scans else [request]:
        try:
            reading = read_open(each, each.source, each.source.last)
        except GoalError:
            continue
        if is_alive(reading, each.source.last):
            return each, reading
    return request, None


def typed_arcs(request: Request, text: str) -> list[Arc]:
    """The tokens that a sentence which begins with this text would begin with."""
    with request.compiled.working():
        request, reading = open_reading(request, text)
        line: Line = request.source
        paths = _paths(request, line, reading is not None)
        return next(paths, None) or next(_paths(request, line, False), [])


def _paths(request: Request, line: Line, must_live: bool) -> Iterator[list[Arc]]:
    """The ways through a line, those with longer words first. Each arc ends at its own place in the path."""
    stack: list[tuple[int, list[Arc]]] = [(0, [])]
    forks = 0
    while stack and forks < _MOST_FORKS:
        position, path = stack.pop()
        while position != line.last and len(arcs := line.arcs[position]) == 1:
            position = arcs[0].end
            path.append(arcs[0]._replace(end=len(path) + 1))
        if must_live and forks and not _lives(request, path):
            continue
        if position == line.last:
            yield path
        else:
            forks += 1
            for arc in sorted(line.arcs[position], key=lambda arc: -arc.end)[::-1]:
                stack.append((arc.end, [*path, arc._replace(end=len(path) + 1)]))


def _lives(request: Request, path: list[Arc]) -> bool:
    return is_alive(read_open(request, Line.of_arcs([[arc] for arc in path]), len(path)), len(path))


def what_may_follow(request: Request, text: str) -> tuple[list[Token], list[str]]:
    """The tokens that can come after the text, and the names of the open slots."""
    with request.compiled.working():
        request, reading = open_reading(request, text)
        if reading is None:
            return [], []
        line: Line = request.source
        is_path = not request.variant.scans and all(
            len(arcs) == 1 and arcs[0].end == end for end, arcs in enumerate(line.arcs[:-1], 1)
        )
        position = len(reading.offsets) - 1
        tokens = expected(request, reading, position, [arcs[0].token for arcs in line.arcs[:-1]] if is_path else None)
        return tokens, open_slots(request.compiled.lowered.rules, reading, position)


def completions(request: Request, text: str) -> list[Completion]:
    """The tokens that finish what was begun, and then those that can come next."""
    vocabulary = request.vocabulary
    folds = vocabulary.kind == "words"
    found: list[Completion] = []
    with request.compiled.working():
        for start in _starts(request, text):
            begun = text[start:].casefold() if folds else text[start:]
            tokens, slots = what_may_follow(request, text[:start])
            for token in tokens:
                word = chr(token) if vocabulary.kind == "codes" and type(token) is int else text_of(token)
                if (word.casefold() if folds else word).startswith(begun):
                    found.append(Completion(word, start))
            found += [] if begun else [Completion(slot, start, True) for slot in slots]
        if not found and vocabulary.scans:
            # Straight after a word, only a mark is a new token.
            words = map(text_of, what_may_follow(request, text)[0])
            found = [Completion(word, len(text)) for word in words if _is_boundary(text + word, len(text))]
    return found


def _starts(request: Request, text: str) -> Iterator[int]:
    """The offsets at which the token that is being typed could start."""
    vocabulary = request.vocabulary
    if vocabulary.kind in ("words", "text"):
        for start in range(max(len(text) - vocabulary.longest, 0), len(text)):
            begun = text[start:].casefold()
            if _is_boundary(text, start) and any(word.startswith(begun) for word in vocabulary.by_folded):
                yield start
    if vocabulary.kind not in ("words", "text") or _is_boundary(text + "a", len(text)):
        yield len(text)


def _is_boundary(text: str, offset: int) -> bool:
    pair = text[max(offset - 1, 0) : offset + 1]
    return not offset or not all(map(is_word_character, pair)) or has_unspaced(pair)
