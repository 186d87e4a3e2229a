"""From a token to the words of the grammar that it could be."""

from __future__ import annotations

from logicparse.compiler.codes import ANY_WORD_SYMBOL
from logicparse.grammar.rules import word_key
from logicparse.logic.terms import Token, Value, root_of


class WordSymbols:
    def __init__(self, word_ids: dict[Value, int], has_any_word: bool) -> None:
        """`has_any_word` says whether a variable may take a token."""
        self.word_ids = word_ids
        self.any_word = (ANY_WORD_SYMBOL,) if has_any_word else ()

    def of(self, token: Token) -> tuple[int, ...]:
        key = root_of(token)
        symbol = self.word_ids.get(key if type(key) is str else word_key(token))
        if symbol is None or symbol == ANY_WORD_SYMBOL:
            return self.any_word
        return (symbol, ANY_WORD_SYMBOL) if self.any_word else (symbol,)
