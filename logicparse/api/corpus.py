"""The forests of many inputs, whose charts may be in other processes."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, Protocol

from logicparse.api.forest import Forest
from logicparse.errors import LogicParseError
from logicparse.explain.failure import Failure
from logicparse.forest.packed import PackedForest
from logicparse.forest.tree import Tree
from logicparse.show.progress import tracked
from logicparse.tasks.corpus import Work, in_order, shares_memory


class Parser(Protocol):
    def parse(self, source: Any, /) -> Forest: ...


class _Summary(NamedTuple):
    count: int | float  # type: ignore[assignment]
    logprob: float
    best: Tree | None
    states: int
    pruned: bool


def _parse(options: dict[str, Any], grammar: Parser, source: Any) -> Forest:
    return grammar.parse(source, **options)


def _summarise(options: dict[str, Any], grammar: Parser, source: Any) -> _Summary:
    forest = grammar.parse(source, **options)
    return _Summary(forest.count(), forest.logprob, forest.best(), forest.states, forest.pruned)


class ForestElsewhere(Forest):
    """A chart stays in the process that built it. What its summary lacks is had by parsing again here."""

    def __init__(self, summary: _Summary, again: Callable[[], Forest]) -> None:
        self._summary = summary
        self._again = again

    @functools.cached_property
    def _packed(self) -> PackedForest:  # type: ignore[override]
        return self._again()._packed

    def __bool__(self) -> bool:
        return bool(self._summary.count)

    def count(self) -> int | float:
        return self._summary.count

    def best(self) -> Tree | None:
        return self._summary.best

    @property
    def logprob(self) -> float:
        return self._summary.logprob

    @property
    def states(self) -> int:
        return self._summary.states

    @property
    def pruned(self) -> bool:
        return self._summary.pruned

    def __reduce__(self) -> tuple[Any, ...]:
        return ForestElsewhere, (self._summary, self._again)


class _Unparsed(ForestElsewhere):
    def __init__(self, error: LogicParseError) -> None:
        super().__init__(_Summary(0, -math.inf, None, 0, False), self._raise)
        self.error = error
        self.failure = Failure(None, None, [], str(error))

    def __reduce__(self) -> tuple[Any, ...]:
        return _Unparsed, (self.error,)

    def _raise(self) -> Forest:
        raise self.error or AssertionError

    def trees(self) -> Iterator[Tree]:
        return iter(())

    def answers(self) -> Iterator[Any]:
        return iter(())


def parse_many(
    grammar: Parser, sources: Iterable[Any], executor: Any, progress: bool, options: dict[str, Any]
) -> Iterator[Forest]:
    is_local = shares_memory(executor)
    work: Work[Parser, Any] = functools.partial(_parse if is_local else _summarise, options)
    results = in_order(grammar, work, sources, executor)
    for source, result in tracked(results, "parsing", sources) if progress else results:
        if isinstance(result, LogicParseError):
            yield _Unparsed(result)
        else:
            yield result if is_local else ForestElsewhere(result, functools.partial(_parse, options, grammar, source))
