"""What may come next, after the words so far."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from logicparse.chart.lines import LineReading, ReadingOptions
from logicparse.chart.wildcards import WildcardReading
from logicparse.compiler.codes import ANY_WORD_SYMBOL
from logicparse.errors import GoalError, LimitError
from logicparse.forest.request import Request
from logicparse.forest.unpacking import RESULT_VARIABLES
from logicparse.grammar.rules import ANY_WORD
from logicparse.inputs.lattice import Line
from logicparse.logic.terms import Token, is_var
from logicparse.logic.unify import rebuild
from logicparse.weights.passes import WeightPasses


def read_open(request: Request, line: Line, offset: int) -> LineReading:
    """A chart of the line up to the offset, with no lookahead there."""
    variant = request.variant
    if request.compiled.program.frame_roots - {ANY_WORD} and not variant.scans:
        # The patterns that a story waits for show who must take part only if predictions carry the cast.
        variant = variant._replace(directed=True)
    with request.compiled.session(variant, quiet=True) as transitions:
        reading = request._replace(source=line, options=ReadingOptions(open_at=offset)).line_reading(transitions)
        reading.read()
    return reading


def is_alive(reading: LineReading, offset: int) -> bool:
    """Whether the input up to the offset, which the reading stopped at, is a sentence or may begin one."""
    return reading.offsets[-1] == offset and bool(reading.awaited(len(reading.offsets) - 1) or reading.roots(offset))


def awaited_terms(reading: Any, cell: int) -> Iterator[Any]:
    """The terminals that wait in a cell, with the bindings known so far."""
    transitions = reading.transitions
    for _, _, move in reading.chart.waits_in(cell):
        detail = reading.program.details.get(transitions.node_of(move))
        if detail is None or not detail.kind:
            yield reading.program.words[-reading.chart.symbol_in(cell)].term
        else:
            yield rebuild(detail.term, transitions.state_at(transitions.trie.parent_of(move)), {}, RESULT_VARIABLES)


def expected(request: Request, reading: LineReading, position: int, tokens: list[Token] | None) -> list[Token]:
    """The tokens and patterns that may come at an open position. `tokens` led there, if just one path did."""
    program = reading.program
    cells = reading.awaited(position)
    if program.is_context_free and not request.variant.scans:
        return _distinct(program.words[-reading.chart.symbol_in(cell)].term for cell in cells)
    terms = [term for cell in cells for term in awaited_terms(reading, cell)]
    words = [term for term in terms if type(term) in (str, int, float)]
    patterns = [term for term in terms if not is_var(term) and type(term) not in (str, int, float)]
    if request.variant.scans:
        return _distinct([*words, *_words_let_through(request, reading, cells)])
    takes_any = any(reading.chart.symbol_in(cell) == ANY_WORD_SYMBOL for cell in cells) and any(map(is_var, terms))
    if takes_any and not patterns:
        words += request.vocabulary.words
    if tokens is not None and words:
        hopeful = _distinct(_with_an_ending(request, tokens, _distinct(words)))
        words = [word for word in hopeful if _can_take(request, [*tokens, word])]
    return _distinct(words + patterns)


def _words_let_through(request: Request, reading: LineReading, cells: list[int]) -> list[Token]:
    """The known words that a variable terminal and its goals accept, unless they accept a made-up one too."""
    transitions, chart = reading.transitions, reading.chart

    def accepts(move: int, word: Token) -> bool:
        try:
            return transitions.outcome(move, transitions.label(ANY_WORD_SYMBOL, word)) >= 0
        except GoalError:
            return False

    with request.compiled.session(request.variant, quiet=True, using=transitions):
        waits = (wait for cell in cells if chart.symbol_in(cell) == ANY_WORD_SYMBOL for wait in chart.waits_in(cell))
        moves = {move for _, _, move in waits if transitions.node_of(move) in reading.program.details}
        choosy = [move for move in moves if not accepts(move, "a made-up word")]
        return [word for word in request.vocabulary.words for move in choosy if accepts(move, word)]


def _with_an_ending(request: Request, tokens: list[Token], words: list[Token]) -> list[Token]:
    """The words after which some ending exists. If that cannot be decided, none is ruled out."""
    try:
        with request.compiled.session(request.variant._replace(optimistic=True), quiet=True) as transitions:
            reading = WildcardReading(transitions, request.goal, [*[[token] for token in tokens], words], endless=True)
            top = reading.chart.gather(reading.read())
    except LimitError:
        return words
    order, chart = WeightPasses(reading.chart).order, reading.chart
    order.cover(top)
    used = (state for state in order.states() if chart.start_of(state) == len(tokens))
    return [reading.term_of(state) for state in used if chart.is_phrase(state) and reading.symbol_of(state) < 0]


def _can_take(request: Request, tokens: list[Token]) -> bool:
    if not request.compiled.program.negates and not request.vocabulary.takes_any:
        return True
    try:
        return is_alive(read_open(request, Line.of_tokens(tokens), len(tokens)), len(tokens))
    except GoalError:
        return False


def _distinct(terms: Iterable[Token]) -> list[Token]:
    """In order, and with 1 apart from 1.0."""
    found = {(type(term), term): term for term in terms}
    return sorted(found.values(), key=lambda term: (type(term) is not str, str(term)))
