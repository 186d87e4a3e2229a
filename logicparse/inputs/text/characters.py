"""A string read as characters: as it is written, and then with the spaces that can go."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence

from logicparse.inputs.lattice import Line
from logicparse.inputs.text.vocabulary import Vocabulary
from logicparse.support.files import clean
from logicparse.support.locations import Placement

# Scripts that are written without spaces: Thai to Myanmar, Khmer, and the Chinese and Japanese blocks.
_UNSPACED = "[\u0e00-\u109f\u1780-\u17ff\u2e80-\u9fff\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff]"
STOPS = ".!?…。！？．｡।॥؟۔։።።։។။׃"
_LONGEST_CLUSTER = 32


def has_unspaced(text: str) -> bool:
    """Whether any character is of a script that has no spaces between words. The pattern is slow to compile."""
    return not text.isascii() and re.search(_UNSPACED, text) is not None


def is_word_character(character: str) -> bool:
    return character.isalnum() or character == "_" or unicodedata.category(character)[0] == "M"


def tidied(text: str) -> tuple[str, Sequence[int]]:
    """The text as `clean` gives it; and for each of its offsets, the offset in the original."""
    if clean(text) == text:
        return text, range(len(text) + 1)
    pieces, origins, start = [], [], 0
    for end in range(1, len(text) + 1):
        cluster, following = text[start:end], text[end : end + 1]
        if following and len(cluster) < _LONGEST_CLUSTER and _combine(cluster, following):
            continue
        pieces.append(clean(cluster))
        origins += [min(start + index, end - 1) for index in range(len(pieces[-1]))]
        start = end
    return "".join(pieces), [*origins, len(text)]


def _combine(cluster: str, following: str) -> bool:
    if following.isascii():
        return cluster == "\r" and following == "\n"
    return bool(unicodedata.combining(following)) or clean(cluster + following) != clean(cluster) + clean(following)


def as_written(text: str, codes: bool) -> Line:
    placement = Placement(text, range(len(text)), range(1, len(text) + 1))
    return Line.of_tokens(map(ord, text) if codes else text)._replace(text=placement)


def character_readings(text: str, vocabulary: Vocabulary, codes: bool = False) -> Iterator[Line]:
    """The readings that differ and could parse, the least changed first. There is at least one."""
    known = {chr(code) for code in vocabulary.literals if 0 <= code <= 0x10FFFF} if codes else vocabulary.literals
    tried: list[list[str]] = []
    if vocabulary.takes_any or known.issuperset(text):
        tried.append(list(text))
        yield as_written(text, codes)
    speller = _Speller(text, known, vocabulary)
    knows_a_space = any(character.isspace() for character in known)
    for drops_spaces, trims in itertools.product((False, True), (False, True) if knows_a_space else (False,)):
        characters, placement = speller.read(drops_spaces, trims)
        could_parse = vocabulary.takes_any or known.issuperset(characters)
        if characters not in tried and (could_parse or drops_spaces and not trims):
            tried.append(characters)
            yield Line.of_tokens(map(ord, characters) if codes else characters)._replace(text=placement)


class _Speller:
    def __init__(self, written: str, known: set[str], vocabulary: Vocabulary) -> None:
        self.written = written
        self.text, self.origins = tidied(written)
        self.known = known
        self.vocabulary = vocabulary
        chunks = self.text.split()
        self.is_spaced_out = all(len(chunk) == 1 for chunk in chunks[:-1]) and len(chunks[-1:] and chunks[-1]) <= 1 + (
            self.text.rstrip()[-1:] in STOPS
        )
        # In  a b  no word is cut up or joined, unless the grammar makes words of characters.
        self.has_letter_words = not vocabulary.builds_words and not re.search(r"\w\w", self.text)

    def read(self, drops_spaces: bool, trims: bool) -> tuple[list[str], Placement]:
        """Without the spaces at its two ends, even known ones if it `trims`; and with `drops_spaces`, those inside."""
        text, origins, is_open = self.text, self.origins, self.vocabulary.takes_any
        first, last = len(text) - len(text.lstrip()), len(text.rstrip())
        characters: list[str] = []
        starts: list[int] = []
        ends: list[int] = []
        placement = Placement(self.written, starts, ends)
        quote = ""
        for at, character in enumerate(text):
            kind = ""
            if character.isspace():
                if not first <= at < last:
                    kind = "margin" if character not in self.known or trims and (drops_spaces or at >= last) else ""
                elif drops_spaces and character not in self.known and not quote and " " not in self.known:
                    kind = "" if self.joins(characters, at) else "space"
            elif character in "'\"" and is_open and character in self.known:
                quote = "" if quote == character else quote or character
            elif character not in self.known and not is_open:
                if at == last - 1 and character in STOPS and characters and " " not in self.known:
                    kind = "stop"
                elif character.swapcase() in self.known and self.has_letter_words:
                    character = character.swapcase()
                    placement.note("case", origins[at], origins[at + 1], character)
            if not kind:
                characters.append(character)
                starts.append(origins[at])
                ends.append(origins[at + 1])
            elif kind != "space" or not (self.is_spaced_out and not is_open):
                placement.note(kind, origins[at], origins[at + 1], "")
        return characters, placement

    def joins(self, before: list[str], at: int) -> bool:
        """Whether two words or numbers would become one without the spaces that begin here."""
        if self.text[at - 1].isspace():
            return before[-1].isspace() and before[-1] not in self.known
        after = _NEXT_TWO.match(self.text, at)
        assert after is not None
        if not self.known.isdisjoint(self.text[at : after.start(1)]):
            return False  # a line end or a tab stays between them
        left, right = "".join(before[-2:]), after[1] + after[2]
        if re.search(r"\d\.\d", left + right):
            return left[-1] == "." or right[0] == "." or left[-1].isdigit() and right[0].isdigit()
        if not (is_word_character(left[-1]) and is_word_character(right[0])) or has_unspaced(left[-1] + right[0]):
            return False
        if left[-1].isdigit() and right[0].isdigit():
            # Digits are words only where every character is, and no value could be made of them.
            makes_numbers = self.known.issuperset("0123456789") and not self.vocabulary.lowered.plain
            return makes_numbers or not (self.has_letter_words and self.is_spaced_out)
        return not self.has_letter_words or "\n" in after[0] and not self.is_spaced_out


_NEXT_TWO = re.compile(r"\s*(\S)(\S?)")
