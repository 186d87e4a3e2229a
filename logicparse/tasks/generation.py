"""Sentences from a grammar, shortest first. The chart does the work, reading blanks for words."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator
from operator import itemgetter

from logicparse.chart.wildcards import WildcardReading
from logicparse.compiler.program import Program
from logicparse.compiler.transitions import Transitions
from logicparse.forest.packed import PackedForest
from logicparse.forest.request import Request
from logicparse.inputs.lattice import Line
from logicparse.limits import Clock
from logicparse.logic.database import Database
from logicparse.logic.machine import Machine
from logicparse.logic.terms import Token, Value, is_var, make, transform, variables
from logicparse.logic.unify import copy, resolve, variant_key
from logicparse.tasks.parsing import pack, parse
from logicparse.weights.prefixes.examples import example_token, is_match
from logicparse.weights.prefixes.terminals import exact_key

Slots = list[list[Token] | None]


def _with_examples(request: Request) -> Transitions | None:
    """For a grammar with regular expressions: transitions in which each binds an unknown word to an example."""
    if not request.vocabulary.patterns:
        return None
    program = request.compiled.program_for(request.variant)
    example = functools.cache(functools.partial(example_token, program))

    def match(machine: Machine, pattern: Value, token: Token) -> bool:
        pattern, token = machine.value(pattern), machine.value(token)
        return machine.unify(token, example(pattern)) if is_var(token) else is_match(program, pattern, token)

    database = Database(program.database, program.limits)
    database.defined["regex_match", 2] = match
    return Transitions(Program(program.lowered, database, request.variant.pinned, request.variant.directed))


def _fill(request: Request, slots: Slots, using: Transitions | None) -> PackedForest:
    with request.compiled.session(request.variant, quiet=True, using=using) as transitions:
        reading = WildcardReading(transitions, request.goal, slots)
        return pack(request, reading, reading.read())


def generate(request: Request, max_length: int | None) -> Iterator[list[Token]]:
    clock = Clock(request.compiled.limits)
    using = _with_examples(request)
    for length in itertools.count() if max_length is None else range(max_length + 1):
        packed = _fill(request, [None] * length, using)
        for sentence in _sentences(packed, length, using):
            if is_confirmed(request, sentence):
                yield sentence
                clock.restart()
        clock.check()
        if not packed.reading.awaited(length):
            return


def with_answers(request: Request, max_length: int | None) -> Iterator[tuple[Value, list[Token]]]:
    """Each sentence with each of its answers. A word that nothing binds stays a variable, shared with the answer."""
    for sentence in generate(request, max_length):
        unbound = {variable: f"$word{index}" for index, variable in enumerate(variables(make("", tuple(sentence))))}
        names = {name: variable for variable, name in unbound.items()}
        line = Line.of_tokens(resolve(make("", tuple(sentence)), unbound).args)
        for answer in parse(request.with_source(line), quiet=True).answers():
            yield transform(copy(answer, {}), lambda part, names=names: names.get(part, part)), sentence  # type: ignore[misc]


def is_confirmed(request: Request, sentence: list[Token]) -> bool:
    """A negation, or a goal that tests a word, cannot be decided until the words are known."""
    if not request.compiled.program.needs_words or variables(make("", tuple(sentence))):
        return True
    return bool(parse(request.with_source(Line.of_tokens(sentence)), quiet=True).roots)


def _sentences(packed: PackedForest, length: int, using: Transitions | None) -> Iterator[list[Token]]:
    if not packed.roots:
        return
    if not packed.program.frame_roots:
        yield from _word_by_word(packed.request, packed, [None] * length, using)
    elif packed.count() == math.inf:
        vocabulary = packed.request.vocabulary
        examples = [example_token(packed.program, pattern) for pattern in vocabulary.patterns if not is_var(pattern)]
        slots: Slots = [sorted({*vocabulary.words, *examples}, key=str)] * length
        yield from _word_by_word(packed.request, _fill(packed.request, slots, using), slots, using)
    else:
        # Words that variables take are known only once a whole tree has bound them.
        seen = set()
        for tree in packed.trees():
            # The tree of an interleaved group lists each member whole, and so not in the order of the input.
            words = [word for _, word in sorted(zip(tree.elements, tree.leaves(), strict=True), key=itemgetter(0))]
            if (key := variant_key(make("", tuple(words)))) not in seen:
                seen.add(key)
                yield words


def _word_by_word(
    request: Request, first: PackedForest, slots: Slots, using: Transitions | None
) -> Iterator[list[Token]]:
    """Fix one word at a time, to each that some parse has there. No sentence comes twice, however ambiguous."""
    stack: list[list[Token]] = [[]]
    while stack:
        words = stack.pop()
        if len(words) == len(slots):
            yield words
            continue
        packed = _fill(request, [*[[word] for word in words], *slots[len(words) :]], using) if words else first
        chart, reading = packed.chart, packed.reading
        here = (
            state for state in packed.used_states() if chart.start_of(state) == len(words) and chart.is_phrase(state)
        )
        found = [reading.term_of(state) for state in here if reading.symbol_of(state) < 0]
        options = {exact_key(word): word for word in found}.values()
        stack += [[*words, word] for word in sorted(options, key=str, reverse=True)]
