"""Many inputs, in order and in bounded memory: here, or on threads, processes or a Dask cluster."""

from __future__ import annotations

import collections
import concurrent.futures
import functools
import hashlib
import math
import pickle
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

from logicparse.api import Grammar
from logicparse.errors import LogicParseError
from logicparse.forest.failure import Failure
from logicparse.forest.forest import Forest
from logicparse.forest.parses import Parses
from logicparse.forest.tree import Tree
from logicparse.show.progress import tracked

Result = TypeVar("Result")
Work = Callable[[Grammar, Any], Result]
# Enough tasks under way that one long sentence does not leave the other workers idle.
_UNDER_WAY = 512

_worker_grammars: dict[str, Grammar] = {}


class _NeedsGrammar:
    """A worker's reply when it has not been sent the grammar yet."""


def _guarded(work: Work[Result], grammar: Grammar, item: Any) -> Result | LogicParseError:
    try:
        return item if isinstance(item, LogicParseError) else work(grammar, item)
    except LogicParseError as error:
        # Its traceback would keep the whole chart alive.
        error.__context__ = None
        return error.with_traceback(None)


def _in_worker(work: Work[Result], key: str, pickled: bytes | None, item: Any) -> Any:
    grammar = _worker_grammars.get(key)
    if grammar is None:
        if pickled is None:
            return _NeedsGrammar()
        if len(_worker_grammars) > 3:
            _worker_grammars.clear()
        grammar = _worker_grammars[key] = pickle.loads(pickled)
    return _guarded(work, grammar, item)


def _pickled(grammar: Grammar) -> bytes:
    try:
        return pickle.dumps(grammar)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        hint = "predicates passed to the grammar must be functions at the top of a module"
        raise LogicParseError(f"the grammar cannot be sent to workers: {error}", hint=hint) from None


def in_order(
    grammar: Grammar, work: Work[Result], items: Iterable[Any], executor: Any = None
) -> Iterator[tuple[Any, Result | LogicParseError]]:
    """Each item with `work(grammar, item)`, or with the error that it met. An item that is an error stays one."""
    if executor is None:
        yield from ((item, _guarded(work, grammar, item)) for item in items)
        return
    submit = _submitter(grammar, work, executor)
    pending: collections.deque[list[Any]] = collections.deque()

    def first_result() -> tuple[Any, Any]:
        item, future = pending.popleft()
        result = future.result()
        if isinstance(result, _NeedsGrammar):
            result = submit(item, True).result()
            for entry in pending:
                if entry[1].done() and isinstance(entry[1].result(), _NeedsGrammar):
                    entry[1] = submit(entry[0], False)
        return item, result

    try:
        for count, item in enumerate(items):
            pending.append([item, submit(item, count < getattr(executor, "_max_workers", 1))])
            while pending and (len(pending) >= _UNDER_WAY or pending[0][1].done()):
                yield first_result()
        while pending:
            yield first_result()
    except concurrent.futures.BrokenExecutor as error:
        raise LogicParseError(f"a worker died: {error}") from None
    finally:
        for _, future in pending:
            future.cancel()


def _submitter(grammar: Grammar, work: Work[Any], executor: Any) -> Callable[[Any, bool], Any]:
    """A function that starts work on an item, and can be told to send the grammar along."""
    if isinstance(executor, concurrent.futures.ThreadPoolExecutor):
        return lambda item, _: executor.submit(_guarded, work, grammar, item)
    pickled = _pickled(grammar)
    key = hashlib.sha256(pickled).hexdigest()
    if not hasattr(executor, "scatter"):
        return lambda item, with_grammar: executor.submit(
            _in_worker, work, key, pickled if with_grammar else None, item
        )
    # Dask moves the result of a task to each worker once, and makes it again if its holders die.
    held = executor.submit(bytes, pickled, key=f"grammar-{key}")
    # Items are wrapped so that Dask does not take a token for the key of a task.
    return lambda item, _: executor.submit(_in_dask_worker, work, key, held, pickle.dumps(item), pure=False)


def _in_dask_worker(work: Work[Any], key: str, pickled: bytes, item: bytes) -> Any:
    return _in_worker(work, key, pickled, pickle.loads(item))


class _Summary(NamedTuple):
    count: int | float  # type: ignore[assignment]
    logprob: float
    best: Tree | None
    states: int
    pruned: bool


def _parse(options: dict[str, Any], grammar: Grammar, source: Any) -> Forest:
    return grammar.parse(source, **options)


def _summarise(options: dict[str, Any], grammar: Grammar, source: Any) -> _Summary:
    forest = grammar.parse(source, **options)
    return _Summary(forest.count(), forest.logprob, forest.best(), forest.states, forest.pruned)


class _ForestElsewhere(Forest):
    """A chart stays in the process that built it. What its summary lacks is had by parsing again here."""

    def __init__(self, summary: _Summary, again: Callable[[], Forest]) -> None:
        self._summary = summary
        self._again = again

    @functools.cached_property
    def _parses(self) -> Parses:  # type: ignore[override]
        return self._again()._parses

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


class _Unparsed(_ForestElsewhere):
    def __init__(self, error: LogicParseError) -> None:
        super().__init__(_Summary(0, -math.inf, None, 0, False), self._raise)
        self.error = error
        self.failure = Failure(None, None, [], str(error))

    def _raise(self) -> Forest:
        raise self.error or AssertionError

    def trees(self) -> Iterator[Tree]:
        return iter(())

    def answers(self) -> Iterator[Any]:
        return iter(())


def parse_many(
    grammar: Grammar, sources: Iterable[Any], executor: Any, progress: bool, options: dict[str, Any]
) -> Iterator[Forest]:
    grammar._request(options.get("start"))  # a bad start goal is no fault of any one input
    is_local = executor is None or isinstance(executor, concurrent.futures.ThreadPoolExecutor)
    work: Work[Any] = functools.partial(_parse if is_local else _summarise, options)
    results = in_order(grammar, work, sources, executor)
    for source, result in tracked(results, "parsing", sources) if progress else results:
        if isinstance(result, LogicParseError):
            yield _Unparsed(result)
        else:
            yield result if is_local else _ForestElsewhere(result, functools.partial(_parse, options, grammar, source))
