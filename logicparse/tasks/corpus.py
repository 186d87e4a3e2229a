"""Many inputs, in order and in bounded memory, each with its result or its error."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from logicparse.errors import LogicParseError

Result = TypeVar("Result")
Grammar = TypeVar("Grammar")
Work = Callable[[Grammar, Any], Result]


def _guarded(work: Work[Grammar, Result], grammar: Grammar, item: Any) -> Result | LogicParseError:
    try:
        return item if isinstance(item, LogicParseError) else work(grammar, item)
    except LogicParseError as error:
        # Its traceback would keep the whole chart alive.
        error.__context__ = None
        return error.with_traceback(None)


def shares_memory(executor: Any) -> bool:
    import concurrent.futures

    return executor is None or isinstance(executor, concurrent.futures.ThreadPoolExecutor)


def in_order(
    grammar: Grammar, work: Work[Grammar, Result], items: Iterable[Any], executor: Any = None
) -> Iterator[tuple[Any, Result | LogicParseError]]:
    """Each item with `work(grammar, item)`, or with the error that it met. An item that is an error stays one."""
    if executor is None:
        yield from ((item, _guarded(work, grammar, item)) for item in items)
        return
    # Imported here, since its hashing alone takes 4 MB.
    from logicparse.tasks.workers import shared_out

    yield from shared_out(grammar, functools.partial(_guarded, work), items, executor)
