"""Sparing Python's collector. Interpreted this does nothing; collector.pxd has what is compiled."""

from __future__ import annotations

from typing import Any


def exempt(container: object) -> bool:
    """Keep the collector from walking an object that is in no cycle. Says whether it would have."""
    return False


def lasting(parts: tuple[Any, ...]) -> Any:
    """The tuple, exempt if its parts are. The collector would find that out only after it left the cache."""
    return parts


def is_walked(value: object) -> bool:
    return True
