"""A string read as words. docs/text.md states the rule; a word that the grammar knows is never changed."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from logicparse.inputs.lattice import Arc, Line
from logicparse.inputs.text.characters import STOPS, has_unspaced, is_word_character, tidied
from logicparse.inputs.text.vocabulary import STRAIGHT, Vocabulary
from logicparse.logic.syntax.writer import write
from logicparse.logic.terms import Token
from logicparse.support.locations import Placement

_CHUNK = re.compile(r"\S+")
_PIECE = re.compile(r"\d+(?:\.\d+)?(?!\w)|[^\W_]+(?:[-_][^\W_]+)*|\S")
_CLITIC = re.compile(r"(.+?)(n't|'\w+)", re.IGNORECASE)
_LONGEST_CHUNK = 10_000

_PAUSES = ",;،؛፣፤၊，、､；"
_QUOTES = "\"'‘’‚“”„«»‹›「」『』"
# These stand between the words of a script without spaces, and nowhere else.
_WIDE = "。、，；：！？．｡､「」『』။၊។"
_PROSE = STOPS + _PAUSES + _QUOTES + _WIDE + ":¿¡"


class _Piece(NamedTuple):
    start: int
    end: int
    is_prose: bool = False  # a mark that may go, if the grammar has no use for it
    tag: str | None = None


def word_readings(text: str, vocabulary: Vocabulary) -> Iterator[Line]:
    """The likeliest reading; then one with both spellings of each capitalised word; then one with every mark."""
    chunks = text.split()
    if vocabulary.literals.issuperset(chunks) and vocabulary.phrase_openers.isdisjoint(map(str.casefold, chunks)):
        yield Line.of_tokens(chunks)._replace(text=Placement(text))
        first = None
    else:
        yield (first := _Reader(text, vocabulary).line())
    if any(map(str.isupper, text)):
        either = _Reader(text, vocabulary, either_case=True)
        line = either.line()
        if either.has_doubled:
            yield line
    if vocabulary.takes_any and first and first.text and any(not edit.new for edit in first.text.edits):
        yield _Reader(text, vocabulary, keeps_marks=True).line()


def _is_punctuation(character: str) -> bool:
    return unicodedata.category(character)[0] == "P"


class _Reader:
    def __init__(
        self, written: str, vocabulary: Vocabulary, either_case: bool = False, keeps_marks: bool = False
    ) -> None:
        self.text, self.origins = tidied(written)
        self.vocabulary = vocabulary
        self.either_case = either_case
        self.keeps_marks = keeps_marks
        self.has_doubled = False
        self.arcs: list[list[Arc]] = []
        self.starts: list[int] = []
        self.ends: list[int] = []
        self.placement = Placement(written, self.starts, self.ends)
        self.has_letters = any(map(str.isalpha, self.text))
        self.first_quote = next((at for at, character in enumerate(self.text) if character in _QUOTES), -1)
        self.last_quote = max(map(self.text.rfind, _QUOTES))
        self.ending = len(self.text)  # only marks and spaces come after this offset
        while self.ending and (self.text[self.ending - 1] in _PROSE or self.text[self.ending - 1].isspace()):
            self.ending -= 1

    def line(self) -> Line:
        pieces = [piece for chunk in _CHUNK.finditer(self.text) for piece in self.pieces(*chunk.span())]
        phrases = dict(self.phrases(pieces)) if self.vocabulary.phrase_openers else {}
        positions: list[int] = []  # by piece: the position before it
        for index, piece in enumerate(pieces):
            if index < len(positions):
                continue
            positions.append(len(self.arcs))
            if index in phrases and self.is_only_phrase(pieces, index, phrases):
                [(end, tokens)] = phrases.pop(index)
                self.add(piece.start, pieces[end - 1].end, tokens)
                positions += [len(self.arcs)] * (end - index - 1)
            else:
                self.add_piece(piece)
        positions.append(len(self.arcs))
        for index, found in phrases.items():
            for end, tokens in found:
                if positions[index] < positions[end]:
                    self.arcs[positions[index]] += [Arc(token, positions[end]) for token in tokens]
                    for token in tokens:
                        self.note_spelling(pieces[index].start, pieces[end - 1].end, token, positions[index])
        return Line.of_arcs(self.arcs)._replace(text=self.placement)

    # Cutting a chunk, which is what lies between spaces, into pieces.

    def pieces(self, start: int, end: int) -> list[_Piece]:
        chunk, spellings = self.text[start:end], self.vocabulary.spellings
        self.vocabulary.clock.check()
        if tag := self.vocabulary.tag_of(chunk):
            return [_Piece(start, end, tag=tag)]
        if len(chunk) > _LONGEST_CHUNK and not has_unspaced(chunk) or spellings(chunk):
            return [_Piece(start, end)]
        first = next((i for i, c in enumerate(chunk) if not _is_punctuation(c)), len(chunk))
        if first == len(chunk):
            return self.lone_marks(start, end)
        last = next(i for i in range(len(chunk), first, -1) if not _is_punctuation(chunk[i - 1]))
        # A known word may itself begin or end in a mark, as "p.m." does.
        cuts = [(i, j) for i in range(max(first - 2, 0), first + 1) for j in (last + 2, last + 1, last)]
        first, last = next(((i, j) for i, j in cuts if j <= len(chunk) and spellings(chunk[i:j])), (first, last))
        # A mark in front that is not prose belongs to its word, as in .profile or !true.
        bound = (i for i in range(first) if chunk[i] in _PROSE and not self.opens(start + i))
        first = next((i for i in bound if not spellings(chunk[i])), first)
        is_word = any(map(str.isalnum, chunk[first:last])) or bool(spellings(chunk[first:last]))
        closing = len(chunk)
        while closing > last and (chunk[closing - 1] in _PROSE or unicodedata.category(chunk[closing - 1]) == "Pe"):
            closing -= 1
        return [
            *[_Piece(at, at + 1, self.opens(at)) for at in range(start, start + first)],
            *self.inner_pieces(start + first, start + last),
            *[
                _Piece(at, at + 1, is_word and at >= start + closing and self.closes(at))
                for at in range(start + last, end)
            ],
        ]

    def inner_pieces(self, start: int, end: int) -> list[_Piece]:
        core, spellings = self.text[start:end], self.vocabulary.spellings
        if spellings(core):
            return [_Piece(start, end)]
        if len(core) < 100 and (clitic := _CLITIC.fullmatch(core.translate(STRAIGHT))):
            cut = start + clitic.end(1)
            if all(map(spellings, clitic.groups())):
                return [_Piece(start, cut), _Piece(cut, end)]
            if not has_unspaced(core):
                return [_Piece(start, end)]
        # To `re` a combining mark is no part of a word.
        letters = core if core.isascii() else "".join("a" if unicodedata.category(c)[0] == "M" else c for c in core)
        spans = [found.span() for found in _PIECE.finditer(letters)]
        marks = (core[i:j] for i, j in spans if not letters[i].isalnum())
        if not has_unspaced(core) and not all(map(spellings, marks)):
            return [_Piece(start, end)]
        return [_Piece(start + i, start + j, j == i + 1 and self.parts_unspaced_words(start + i)) for i, j in spans]

    def lone_marks(self, start: int, end: int) -> list[_Piece]:
        """Marks between spaces are prose as quotes, as a pause or full stop between words, and at the end."""
        before = self.text[max(start - 80, 0) : start].rstrip(_QUOTES + ")] \t\n")[-1:]
        follows_word = bool(before) and is_word_character(before)
        chunk = self.text[start:end]
        if self.keeps_marks and all(mark in _PROSE and not self.vocabulary.knows(mark) for mark in chunk):
            return [_Piece(start, end)]
        marks = chunk.lstrip(")]}")
        is_pause = follows_word and self.has_letters and (marks in _PAUSES + _WIDE + ".…" or marks == "...")
        is_last = end - len(marks) >= self.ending > 0
        return [
            _Piece(at, at + 1, (is_pause or is_last or self.is_quote(at)) and self.closes(at))
            for at in range(start, end)
        ]

    def is_quote(self, at: int) -> bool:
        return self.text[at] in _QUOTES and self.first_quote < self.last_quote

    def opens(self, at: int) -> bool:
        mark = self.text[at]
        return mark in _QUOTES and at < self.last_quote or mark in "¿¡" or mark in _WIDE

    def closes(self, at: int) -> bool:
        return self.text[at] in _PROSE and (self.has_letters or self.text[at] != "!")  # 3! is no prose

    def parts_unspaced_words(self, at: int) -> bool:
        before, mark, after = self.text[max(at - 1, 0) : at], self.text[at], self.text[at + 1 : at + 2]
        if mark not in _PROSE or before.isdigit() and after.isdigit():
            return False
        return mark in _WIDE or self.is_quote(at) or has_unspaced(before[:1]) and not after.isascii()

    # Terminals of several words.

    def phrases(self, pieces: list[_Piece]) -> Iterator[tuple[int, list[tuple[int, list[Token]]]]]:
        """For each piece that begins some, the piece that each ends before, and its spellings."""
        vocabulary = self.vocabulary
        for index, piece in enumerate(pieces):
            opener = self.text[piece.start : piece.start + vocabulary.longest].split()[0]
            if opener.translate(STRAIGHT).casefold() not in vocabulary.phrase_openers:
                continue
            found = []
            for end in range(index + 2, min(index + vocabulary.longest, len(pieces)) + 1):
                phrase = " ".join(self.text[piece.start : pieces[end - 1].end].split())
                if len(phrase) > vocabulary.longest:
                    break
                if " " in phrase and (tokens := vocabulary.words_like(phrase)):
                    found.append((end, tokens))
            if found:
                yield index, found

    def is_only_phrase(
        self, pieces: list[_Piece], index: int, phrases: dict[int, list[tuple[int, list[Token]]]]
    ) -> bool:
        """Whether these pieces can be nothing but one terminal, which then takes one position."""
        (end, _), *others = phrases[index]
        earlier = range(max(index - self.vocabulary.longest, 0), index)
        overlaps = any(last > index for at in earlier for last, _ in phrases.get(at, ()))
        if others or overlaps or self.vocabulary.takes_any or any(at in phrases for at in range(index + 1, end)):
            return False
        return any(not self.vocabulary.spellings(self.text[p.start : p.end]) for p in pieces[index:end])

    # From pieces to arcs.

    def add_piece(self, piece: _Piece) -> None:
        self.vocabulary.clock.check()
        start, end, is_prose, tag = piece
        text, vocabulary = self.text[start:end], self.vocabulary
        if tag is not None:
            self.add_arcs(start, end, [vocabulary.tagged(text[: -len(tag) - 1], tag, len(self.arcs) + 1)])
        elif tokens := vocabulary.spellings(text):
            if self.either_case and text[0].isupper() and (others := vocabulary.other_spellings(text, tokens)):
                self.has_doubled, tokens = True, tokens + others
            self.add(start, end, tokens)
        elif is_prose and not self.keeps_marks:
            kind = "stop" if start >= self.ending and text in STOPS else "mark"
            self.placement.note(kind, self.origins[start], self.origins[end], "")
        elif has_unspaced(text):
            self.add_segments(start, end, vocabulary.longest)
        elif vocabulary.spells_out(text) and not self.touches_a_word(start, end):
            self.add_segments(start, end, 1)
        else:
            self.add_arcs(start, end, [vocabulary.classed(text, len(self.arcs) + 1)])

    def touches_a_word(self, start: int, end: int) -> bool:
        """Whether, cut into characters, the piece would run together with a word beside it."""
        before = self.text[max(start - 80, 0) : start].rstrip()[-1:] + self.text[start]
        after = self.text[end - 1] + self.text[end : end + 80].lstrip()[:1]
        return any(len(pair) == 2 and all(map(is_word_character, pair)) for pair in (before, after))

    def add_segments(self, start: int, end: int, longest: int) -> None:
        """Text without spaces becomes a lattice over the lexicon, with a position for each character."""
        text, words = self.text, self.vocabulary.words
        for at in range(start, end):
            base = len(self.arcs) - at
            ends = range(at + 1, min(at + longest, end) + 1)
            found = [Arc(text[at:last], base + last) for last in ends if text[at:last] in words]
            self.add_arcs(at, at + 1, found or [Arc(text[at], base + at + 1)])

    def add(self, start: int, end: int, tokens: list[Token]) -> None:
        for token in tokens:
            self.note_spelling(start, end, token, len(self.arcs) if tokens[1:] else None)
        self.add_arcs(start, end, [Arc(token, len(self.arcs) + 1) for token in tokens])

    def add_arcs(self, start: int, end: int, arcs: list[Arc]) -> None:
        self.arcs.append(arcs)
        self.starts.append(self.origins[start])
        self.ends.append(self.origins[end])

    def note_spelling(self, start: int, end: int, token: Token, position: int | None) -> None:
        old, new = " ".join(self.text[start:end].split()), token if type(token) is str else write(token)
        if old != new:
            kind = "number" if type(token) is not str else "case" if old.casefold() == new.casefold() else "spelling"
            self.placement.note(kind, self.origins[start], self.origins[end], new, position)
