"""Parsing a word at a time."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from typing import TypeVar

from logicparse.chart.lines import LineReading
from logicparse.compiler.lookahead import Column
from logicparse.compiler.transitions import Transitions
from logicparse.errors import InputError
from logicparse.explain.expectation import expected, read_open
from logicparse.forest.packed import PackedForest
from logicparse.forest.request import Request
from logicparse.forest.tree import outward_tokens
from logicparse.inputs.lattice import Arc, Line
from logicparse.logic.number_keys import as_keys
from logicparse.logic.terms import Token
from logicparse.tasks.parsing import parse
from logicparse.tasks.surprisal import keeping_all, word_logprob
from logicparse.weights.passes import WeightPasses
from logicparse.weights.prefixes.forward import Forward
from logicparse.weights.prefixes.models import exact_model

END = "<end of input>"
_STATES_BEFORE_A_NEW_CHART = 300_000
Fed = TypeVar("Fed", bound="Feed")


class _Shared:
    """The chart that a family of prefixes shares. Its positions form a tree, so a fork costs one more.

    It has a model and forward probabilities only once some prefix has been asked for a probability.
    """

    def __init__(self, request: Request, is_weighed: bool) -> None:
        self.request = request
        self.model = exact_model(request.compiled, request.variant, request.goal) if is_weighed else None
        self.forward: Forward | None = None
        self.is_spoilt = False
        with self.model.session(request.compiled) if self.model else request.compiled.session(request.variant) as found:
            self.arcs: list[list[Arc]] = [[]]
            self.reading = LineReading(found, request.goal, Line(self.arcs, 0, 0, range(1)))
            if self.model:
                self.forward = self.model.follow(self.reading, WeightPasses(self.reading.chart))

    def session(self) -> AbstractContextManager[Transitions]:
        if self.model and self.model.transitions:
            return self.model.session(self.request.compiled)
        return self.request.compiled.session(self.request.variant, using=self.reading.transitions)

    def serves(self, is_weighed: bool) -> bool:
        return not self.is_spoilt and (self.model is not None or not is_weighed)


class Feed:
    """The tokens fed so far, and the controller's work on them."""

    def __init__(self, request: Request, before: Feed | None = None, arc: Arc | None = None) -> None:
        self._request = request
        self._before = (before,)  # in a tuple, so that Python frees a long chain without recursion
        self._arc = arc
        self._length: int = before._length + 1 if before is not None else 0
        self._shared: _Shared | None = None
        self._source = -1  # the position that this prefix's last word leaves

    def feed(self: Fed, *tokens: Token) -> Fed:
        prefix = self
        for token in tokens:
            prefix = type(self)(self._request, prefix, self._request.vocabulary.exact(token, prefix._length + 1))
        return prefix

    def _lineage(self) -> Iterator[Feed]:
        prefix: Feed | None = self
        while prefix is not None:
            yield prefix
            prefix = prefix._before[0]

    def _line(self) -> Line:
        return Line.of_arcs([[prefix._arc] for prefix in self._lineage() if prefix._arc][::-1])

    @property
    def tokens(self) -> list[Token]:
        return outward_tokens(self._line().words())

    def _position(self, lookahead: Callable[[LineReading], Column], is_weighed: bool = False) -> tuple[_Shared, int]:
        """A position after these words, completed for the column that `lookahead` makes."""
        with self._request.compiled.working():
            unread = []
            for prefix in self._lineage():
                if prefix._shared is not None and prefix._shared.serves(is_weighed):
                    shared = prefix._shared
                    break
                unread.append(prefix)
            else:
                shared = _Shared(self._request, is_weighed)
            shared.is_spoilt = True  # until the work below is through
            with shared.session():
                for prefix in reversed(unread):
                    if (before := prefix._before[0]) is not None and prefix._arc:
                        prefix._source = before._complete(shared, shared.reading.column([prefix._arc], False))
                    prefix._shared = shared
                position = self._complete(shared, lookahead(shared.reading))
            # Dead forks stay in the chart, so now and then the live ones move to a new one.
            shared.is_spoilt = (
                shared.reading.chart.state_count() > _STATES_BEFORE_A_NEW_CHART
                and len(shared.reading.offsets) > 8 * self._length + 8
            )
        return shared, position

    def _complete(self, shared: _Shared, column: Column) -> int:
        arriving = [(self._source, self._arc)] if self._arc else []
        # A negation that takes no words still asks what leaves its position.
        shared.arcs.extend([[]] * (self._length + 1 - len(shared.arcs)))
        return shared.reading.advance(self._length, column, arriving, not arriving)

    @functools.cached_property
    def _open(self) -> tuple[_Shared, int, list[int]]:
        with self._request.compiled.lock:
            shared, position = self._position(lambda reading: reading.program.open_column)
            return shared, position, shared.reading.awaited(position)

    @functools.cached_property
    def _ended(self) -> tuple[_Shared, list[int]]:
        with self._request.compiled.lock:
            shared, position = self._position(lambda reading: reading.column([], True))
            reading, chart = shared.reading, shared.reading.chart
            newest = itertools.takewhile(lambda s: chart.end_of(s) == position, range(chart.state_count() - 1, -1, -1))
            here = [s for s in newest if chart.is_phrase(s)]
            is_start = (s for s in here if chart.symbol_in(chart.cell_of(s)) == reading.symbol)
            return shared, [s for s in is_start if reading.offsets[chart.start_of(s)] == 0 and reading.fits(s)]

    def expected(self) -> list[Token]:
        """The tokens that can come next and still lead to a sentence; in a story, the patterns of events."""
        program = self._request.compiled.program_for(self._request.variant)
        if program.is_context_free:
            shared, _, cells = self._open
            words = [program.words[-shared.reading.chart.symbol_in(cell)].term for cell in cells]
            return outward_tokens(sorted(words, key=str))
        line = self._line()
        reading = read_open(self._request, line, self._length)
        if reading.offsets[-1] < self._length:
            return []
        tokens = [arcs[0].token for arcs in line.arcs[:-1]]
        return outward_tokens(expected(self._request, reading, self._length, tokens))

    @property
    def complete(self) -> bool:
        """Whether the words so far are a sentence."""
        return bool(self._parse().roots if self._request.compiled.program.negates else self._ended[1])

    def _parse(self) -> PackedForest:
        return parse(self._request.with_source(self._line()))

    @functools.cached_property
    def logprob(self) -> float:
        """The natural log of the probability that a sentence begins with these words."""
        request, before, arc = self._request, self._before[0], self._arc
        if before is None or arc is None:
            total = exact_model(request.compiled, request.variant, request.goal).sums.total
            return math.log(total) if total else -math.inf
        with request.compiled.lock:
            if self._shared is None or not self._shared.serves(True):
                self._shared, self._source = before._position(lambda reading: reading.column([arc], False), True)
            assert self._shared.model and self._shared.forward
            return word_logprob(self._shared.model, self._shared.forward, self._source, [arc])

    def distribution(self) -> dict[Token, float]:
        """The probability of each next token, and of `END`, given the words so far."""
        if self.logprob == -math.inf:
            raise InputError("no sentence begins with these words, so nothing can come next")
        with self._request.compiled.lock:
            shared, position = self._position(lambda reading: keeping_all(reading, []), True)
            assert shared.model and shared.forward
            words = shared.model.sums.network.words
            weights = [(words[word], weight) for word, weight in shared.forward.of_words(position).items()]
            weights.append((END, shared.forward.of_end(position)))
        weights.sort(key=lambda pair: (-pair[1], str(pair[0])))
        shares: dict[Token, float] = {}
        keys = as_keys(outward_tokens([token for token, _ in weights]))
        for token, (_, weight) in zip(keys, weights, strict=True):
            if weight > -math.inf:
                shares[token] = shares.get(token, 0.0) + math.exp(weight - self.logprob)
        return shares

    def __repr__(self) -> str:
        return f"<Prefix {' '.join(map(str, self.tokens))!r}>"
