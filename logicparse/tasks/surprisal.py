"""How unexpected each token of a sentence is, and how uncertain the grammar was before it."""

from __future__ import annotations

import functools
import itertools
import math
from typing import NamedTuple

from logicparse.chart.lines import LineReading
from logicparse.compiler.lookahead import Column
from logicparse.errors import InputError
from logicparse.forest.request import Request
from logicparse.inputs.lattice import Arc, Line
from logicparse.inputs.sources import readings
from logicparse.weights.equations import log_add
from logicparse.weights.passes import WeightPasses
from logicparse.weights.prefixes.forward import Forward
from logicparse.weights.prefixes.models import Model, exact_model


class Scores(NamedTuple):
    """In bits, one for each token and one for the end. After a token that no sentence has there, they are nan."""

    surprisals: list[float]
    entropies: list[float]
    line: Line  # the tokens, as they were read


def keeping_all(reading: LineReading, arcs: list[Arc]) -> Column:
    """A column that keeps every goal, as a sum over all next words needs, but awaits only what these arcs can bring."""
    program = reading.program
    column = Column((), len(program.categories), is_open=True)
    column.awaited = reading.column(arcs, False)
    if program.nullable:
        # A goal may be reached over empty phrases, whatever the next word is.
        words = {symbol for arc in arcs for symbol in reading.symbols(arc)}
        column.awaited = Column(tuple(words), len(program.categories))
    return column


def word_logprob(model: Model, forward: Forward, position: int, arcs: list[Arc]) -> float:
    """The log prefix probability after one of these arcs, which are the spellings of one word."""
    words = {model.number_of(arc.token) for arc in arcs}
    return functools.reduce(log_add, [forward.of_word(position, word) for word in words], -math.inf)


def scores(request: Request, with_entropy: bool = False) -> Scores:
    """A string is read as `parse` reads it: in the first way that is a sentence, or else in the plainest."""
    line: Line = request.source
    with request.compiled.working():
        model = exact_model(request.compiled, request.variant, request.goal)
        if not _is_sequence(line):
            raise InputError("surprisal needs one sequence of tokens, not a lattice", hint="give the tokens as a list")
        first = _scores_of(line, model, request, with_entropy)
        if math.isfinite(first.surprisals[-1]) or line.text is None or request.vocabulary.scans:
            return first
        others = filter(_is_sequence, itertools.islice(readings(line.text.text, request.vocabulary), 1, None))
        tried = (_scores_of(other, model, request, with_entropy) for other in others)
        return next((found for found in tried if math.isfinite(found.surprisals[-1])), first)


def _is_sequence(line: Line) -> bool:
    return all(arcs and all(arc.end == at + 1 for arc in arcs) for at, arcs in enumerate(line.arcs[:-1]))


def _scores_of(line: Line, model: Model, request: Request, with_entropy: bool) -> Scores:
    with model.session(request.compiled) as transitions:
        reading = LineReading(transitions, request.goal, line)
        forward = model.follow(reading, WeightPasses(reading.chart))
        logs, entropies = [0.0], []
        arriving: list[tuple[int, Arc]] = []
        for at, arcs in enumerate(line.arcs):
            column = keeping_all(reading, arcs) if with_entropy else reading.column(arcs, not arcs)
            reading.advance(at, column, arriving, not at)
            logs.append(word_logprob(model, forward, at, arcs) if arcs else forward.of_end(at))
            entropies += [forward.entropy(at) / math.log(2) + 0.0] if with_entropy else []
            if logs[-1] == -math.inf:
                break
            arriving = [(at, arc) for arc in arcs]
    undefined = [math.nan] * (len(line.arcs) + 1 - len(logs))
    bits = [(before - after) / math.log(2) + 0.0 for before, after in itertools.pairwise(logs)]
    return Scores(bits + undefined, entropies + undefined if with_entropy else [], line)
