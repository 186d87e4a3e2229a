"""Work on many inputs, shared out among threads, processes or a Dask cluster, and given back in order."""

from __future__ import annotations

import collections
import concurrent.futures
import hashlib
import pickle
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from logicparse.errors import LogicParseError

Result = TypeVar("Result")
Grammar = TypeVar("Grammar")
Work = Callable[[Grammar, Any], Result]
# Enough tasks under way that one long sentence does not leave the other workers idle.
_UNDER_WAY = 512

_worker_grammars: dict[str, Any] = {}


class _NeedsGrammar:
    """A worker's reply when it has not been sent the grammar yet."""


def _in_worker(work: Work[Grammar, Result], key: str, pickled: bytes | None, item: Any) -> Any:
    grammar = _worker_grammars.get(key)
    if grammar is None:
        if pickled is None:
            return _NeedsGrammar()
        if len(_worker_grammars) > 3:
            _worker_grammars.clear()
        grammar = _worker_grammars[key] = pickle.loads(pickled)
    return work(grammar, item)


def _pickled(grammar: object) -> bytes:
    try:
        return pickle.dumps(grammar)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        hint = "predicates passed to the grammar must be functions at the top of a module"
        raise LogicParseError(f"the grammar cannot be sent to workers: {error}", hint=hint) from None


def shared_out(
    grammar: Grammar, work: Work[Grammar, Result], items: Iterable[Any], executor: Any
) -> Iterator[tuple[Any, Result]]:
    """Each item with `work(grammar, item)`."""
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


def _submitter(grammar: object, work: Work[Any, Any], executor: Any) -> Callable[[Any, bool], Any]:
    """A function that starts work on an item, and can be told to send the grammar along."""
    if isinstance(executor, concurrent.futures.ThreadPoolExecutor):
        return lambda item, _: executor.submit(work, grammar, item)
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


def _in_dask_worker(work: Work[Any, Any], key: str, pickled: bytes, item: bytes) -> Any:
    return _in_worker(work, key, pickled, pickle.loads(item))
