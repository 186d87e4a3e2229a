"""How near one word's spelling is to another's."""

from __future__ import annotations

import functools

# The distance in spelling of an insertion or a deletion: more than for a like word, and less than for an unlike one.
APART = 32
_LONGEST_COMPARED = 62


def is_unlike(old: str, new: str) -> bool:
    """A quick test, which only some of the pairs that are further than APART pass."""
    longest, shared = max(len(old), len(new)), 0
    if longest > _LONGEST_COMPARED:
        return False
    for letter in new:
        shared += letter in old
    return 2 * shared < longest


def distance(old: str, new: str) -> int:
    return _distance(old[:_LONGEST_COMPARED], new[:_LONGEST_COMPARED])


@functools.lru_cache(maxsize=1 << 14)
def _distance(old: str, new: str) -> int:
    """The letters to add, drop, change or swap with a neighbour (Hyyrö's method, a column at a time in bits)."""
    if not old:
        return APART + len(new)
    places, last = _places(old), 1 << len(old) - 1
    count, rises, falls, same, before = len(old), 2 * last - 1, 0, 0, 0
    for letter in new:
        here = places.get(letter, 0)
        same = ((~same & here) << 1) & before | ((here & rises) + rises) ^ rises | here | falls
        more, less = falls | ~(same | rises), same & rises
        count += bool(more & last) - bool(less & last)
        more = more << 1 | 1
        rises, falls, before = less << 1 | ~(same | more), same & more, here
    return count if 2 * count <= max(len(old), len(new)) else APART + count


@functools.lru_cache(maxsize=256)
def _places(word: str) -> dict[str, int]:
    places: dict[str, int] = {}
    for index, letter in enumerate(word):
        places[letter] = places.get(letter, 0) | 1 << index
    return places
