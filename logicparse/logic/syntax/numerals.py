"""Numbers from their Prolog text."""

from __future__ import annotations

import re

from logicparse.logic.integers import from_digits

_DECIMAL = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?")


_RADIX = re.compile(r"[+-]?0(x[0-9a-fA-F]+|o[0-7]+|b[01]+)")


def read_number(text: str) -> int | float | None:
    if numeral := _DECIMAL.fullmatch(text):
        if numeral.lastindex:
            return float(text)
        return from_digits(text.lstrip("+-")) * (-1 if text[0] == "-" else 1)
    return int(text, 0) if _RADIX.fullmatch(text) else None
