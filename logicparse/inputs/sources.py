"""What a user passes to `parse`, as the kind of input that the grammar reads."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from logicparse.errors import InputError
from logicparse.inputs.lattice import Lattice, Line
from logicparse.inputs.objects import Graph, Grid, Nested, Part, elements_of
from logicparse.inputs.positions import Position
from logicparse.inputs.text.characters import as_written, character_readings
from logicparse.inputs.text.prose import word_readings
from logicparse.inputs.text.vocabulary import Vocabulary
from logicparse.inputs.tokens import line_of
from logicparse.logic.terms import Value
from logicparse.support.locations import Placement

# What a user gives to be parsed: a string, tokens or events, a `Lattice`, or an object.
Source: TypeAlias = Any


def as_line(source: Source, vocabulary: Vocabulary) -> Line:
    if type(source) is list:
        return line_of(source, vocabulary)
    if isinstance(source, str):
        return next(readings(source, vocabulary))
    if isinstance(source, Lattice):
        return Line.of_lattice(source)
    if hasattr(source, "next_element"):
        raise InputError("an object is parsed by a labelled tree grammar, which is written with ::=")
    if isinstance(source, (bytes, bytearray, dict, set, frozenset)) or not isinstance(source, Iterable):
        raise InputError(
            f"cannot parse a {type(source).__name__}: expected a string, a list of tokens or events, or a Lattice"
        )
    return line_of(source, vocabulary)


def readings(text: str, vocabulary: Vocabulary) -> Iterator[Line]:
    """The ways to read a string, of which the first that parses is meant. There is at least one."""
    kind = vocabulary.kind
    if kind == "text":
        yield Line.of_tokens([])._replace(text=Placement(text, (), ()))  # the chart will say what its tokens are
    elif vocabulary.declared in ("chars", "codes"):
        yield as_written(text, kind == "codes")
    elif kind == "codes":
        yield from word_readings(text, vocabulary) if text[:1].isdigit() else ()
        yield from character_readings(text, vocabulary, codes=True)
    elif kind == "chars" and not ("/" in text and all(map(vocabulary.tag_of, text.split()))):
        yield from character_readings(text, vocabulary)
    else:
        yield from word_readings(text, vocabulary)


def as_object(source: Source, at: Position) -> tuple[Any, list[Any]]:
    """The object, and the elements to try the start symbol at."""
    thing = source
    if not hasattr(source, "next_element"):
        if isinstance(source, (dict, list, tuple)):
            thing = Nested(source)
        elif isinstance(source, str):
            thing = Grid(source)
        elif hasattr(source, "adj"):
            thing = Graph(source)
        else:
            raise InputError(f"a labelled tree grammar cannot parse a {type(source).__name__}: it has no next_element")
    if at is None:
        starts = elements_of(thing)
        if starts is None and not hasattr(thing, "start"):
            raise InputError(
                "this object cannot list its elements", hint="say where to start with at=, or give it elements()"
            )
        return thing, starts if starts is not None else [thing.start() if callable(thing.start) else thing.start]
    start: Value
    if isinstance(thing, Nested) and not isinstance(at, Part):
        start = thing.at(at if isinstance(at, (list, tuple)) else [at])
    else:
        start = tuple(at) if isinstance(thing, Grid) and isinstance(at, list) else at
    if start is None or isinstance(thing, Graph) and start not in thing:
        raise InputError(f"the object has no element {at!r}")
    if isinstance(thing, Grid) and not (isinstance(start, tuple) and [type(part) for part in start] == [int, int]):
        raise InputError(f"an element of a grid is (row, column), not {at!r}")
    return thing, [] if isinstance(thing, Grid) and start not in thing else [start]
