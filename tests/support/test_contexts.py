"""`Managed` must do what contextlib does."""

import contextlib

import pytest

from logicparse.support.contexts import Managed


def steps(log):
    log.append("in")
    try:
        yield "value"
    except MemoryError:
        raise ValueError("changed") from None
    finally:
        log.append("out")


def outcome(manager, error):
    log = []
    try:
        with manager(log) as value:
            log.append(value)
            if error:
                raise error("raised")
    except BaseException as caught:
        log.append((type(caught), caught.args))
    return log


@pytest.mark.parametrize("error", [None, KeyError, MemoryError, StopIteration, KeyboardInterrupt, GeneratorExit])
def test_it_ends_as_contextlib_does(error):
    assert outcome(lambda log: Managed(steps(log)), error) == outcome(contextlib.contextmanager(steps), error)
