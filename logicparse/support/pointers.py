"""A buffer's items, for indexing: interpreted, the buffer itself; compiled, a C pointer from pointers.pxd."""

from __future__ import annotations

from collections import defaultdict
from typing import Any


def ints(store: Any) -> Any:
    return store


floats = octets = ints


def prefetch(items: Any, index: int) -> None:
    """Compiled, this starts to fetch an item that will soon be read. The index may be out of range."""


def scratch(items: Any) -> Any:
    """Room for a loop that calls no Python. Compiled, no other thread can come between, so it is the table itself."""
    return defaultdict(int)
