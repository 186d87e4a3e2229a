"""Flat, growable tables of numbers: C arrays when compiled, and the standard `array` otherwise."""

from __future__ import annotations

import contextlib
import mmap
from array import array
from collections.abc import Iterator
from typing import Any

from logicparse.support import pointers

_LARGEST = 2**31 - 8
_HUGE_PAGE = 1 << 21
_LARGEST_SPARE = 1 << 22
_WORTH_MAPPING, _MAPPED_GROWTH = 1 << 16, 8
_SMALL_TABLE = 1024
# Repeating an array is quicker than making one, and each chart needs dozens.
_ZERO, _ZERO_FLOAT, _EMPTY_SLOT = array("i", [0]), array("d", [0.0]), array("i", [-1])


def _can_map() -> bool:
    return hasattr(mmap, "MADV_HUGEPAGE")


def _zeros(typecode: Any, count: int, is_eager: bool = True) -> Any:
    """Taking new memory a small page at a time costs more than filling it, so a large table asks for huge ones.

    The last of those is half wasted, so a table that is not eager waits until it is much larger.
    """
    size = count * array(typecode).itemsize
    if size < _HUGE_PAGE // 2 or not _can_map():
        return array(typecode, [0]) * count
    try:
        pages = mmap.mmap(-1, size + 2 * _HUGE_PAGE - size % _HUGE_PAGE, flags=mmap.MAP_PRIVATE)
    except OSError:
        raise MemoryError from None
    with contextlib.suppress(OSError):  # a kernel may be built without them
        if is_eager or size > 8 * _HUGE_PAGE:
            pages.madvise(mmap.MADV_HUGEPAGE)
    return memoryview(pages).cast(typecode)[:_LARGEST]


def _larger(store: Any, size: int, wanted: int, is_eager: bool) -> Any:
    if wanted > _LARGEST:
        raise MemoryError
    capacity = max(wanted, size * 4 if size < _SMALL_TABLE else size * 2 if size < 1 << 24 else size + size // 4)
    if capacity < _WORTH_MAPPING and type(store) is array:
        return store * (capacity // len(store) + 1 if capacity % len(store) else capacity // len(store))
    if _can_map():
        # Mapped room costs nothing until it is touched, and spares copying the table again.
        capacity = max(capacity, min(_MAPPED_GROWTH // 2 * capacity, _LARGEST_SPARE))
    return _copied(store, size, min(capacity, _LARGEST), is_eager)


def _copied(store: Any, size: int, capacity: int, is_eager: bool = True) -> Any:
    duplicate = _zeros(memoryview(store).format, capacity, is_eager)
    memoryview(duplicate)[:size] = memoryview(store)[:size]
    return duplicate


class Ints:
    """`data[:size]` is the content. Compiled, `data` is a bare pointer: a copy of it is void once the table grows."""

    def __init__(self, capacity: int = 64) -> None:
        self.size = 0
        self.is_eager = self.is_lent = False
        self.hold(_ZERO * capacity)

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: int) -> int:
        """For interpreted readers. Unlike `data`, it checks the index, and counts a negative one from the end."""
        if not -self.size <= index < self.size:
            raise IndexError(index)
        return self.data[index if index >= 0 else index + self.size]

    def __iter__(self) -> Iterator[int]:
        return iter(self.store[: self.size])

    def hold(self, store: Any) -> int:
        self.data, self.capacity, self.store = pointers.ints(store), len(store), store
        return 0

    def reserve(self, wanted: int) -> int:
        return self.hold(_larger(self.store, self.size, wanted, self.is_eager)) if wanted > self.capacity else 0

    def append(self, value: int) -> int:
        if self.size == self.capacity:
            self.reserve(self.size + 1)
        self.data[self.size] = value
        self.size += 1
        return 0

    def extend_to(self, size: int, value: int) -> int:
        if size > self.size:
            self.reserve(size)
            data = self.data
            for index in range(self.size, size):
                data[index] = value
            self.size = size
        return 0

    def cover(self, size: int) -> int:
        """Grow to this size. The new entries hold anything, and cost no time or memory until they are written."""
        self.reserve(size)
        self.size = max(self.size, size)
        return 0

    def release(self) -> None:
        self.size = 0
        self.hold(_ZERO * 64)

    def copy(self) -> Ints:
        duplicate = Ints(self.size + 1)
        duplicate.assign(self)
        return duplicate

    def assign(self, other: Ints) -> int:
        self.reserve(other.size)
        data, given = self.data, other.data
        for index in range(other.size):
            data[index] = given[index]
        self.size = other.size
        return 0


def consecutive(first: int, count: int) -> Ints:
    numbers = Ints(count + 64)
    for number in range(first, first + count):
        numbers.append(number)
    return numbers


class Floats:
    def __init__(self) -> None:
        self.size = 0
        self.is_lent = False
        self.hold(_ZERO_FLOAT * 64)

    def hold(self, store: Any) -> int:
        self.data, self.capacity, self.store = pointers.floats(store), len(store), store
        return 0

    def reserve(self, wanted: int) -> int:
        return self.hold(_larger(self.store, self.size, wanted, False)) if wanted > self.capacity else 0

    def append(self, value: float) -> int:
        return self.extend_to(self.size + 1, value)

    def cover(self, size: int) -> int:
        self.reserve(size)
        self.size = max(self.size, size)
        return 0

    def extend_to(self, size: int, value: float) -> int:
        if size > self.size:
            self.reserve(size)
            for index in range(self.size, size):
                self.data[index] = value
            self.size = size
        return 0


class Loan:
    """Empty tables, by name, that go back to a stock when their borrower is freed, unless they have grown large.

    New memory costs more to touch than to fill, so each parse uses that of the one before.
    """

    def __init__(self, stock: list[Any]) -> None:
        self.stock = stock
        self.int_tables: dict[str, Ints]
        self.float_tables: dict[str, Floats]
        self.int_tables, self.float_tables = stock.pop() if stock else ({}, {})

    def ints(self, name: str) -> Ints:
        table = self.int_tables.get(name)
        if table is None or table.is_lent:
            table = self.int_tables[name] = Ints()
        table.size, table.is_lent = 0, True
        return table

    def floats(self, name: str) -> Floats:
        table = self.float_tables.get(name)
        if table is None or table.is_lent:
            table = self.float_tables[name] = Floats()
        table.size, table.is_lent = 0, True
        return table

    def __del__(self) -> None:
        self.give_back()

    def give_back(self) -> int:
        room = 4 * _LARGEST_SPARE
        for ints in self.int_tables.values():
            room -= max(ints.size, ints.capacity // _MAPPED_GROWTH)
            ints.is_lent = False
        for floats in self.float_tables.values():
            room -= 2 * max(floats.size, floats.capacity // _MAPPED_GROWTH)
            floats.is_lent = False
        if room >= 0 and not self.stock:
            self.stock.append((self.int_tables, self.float_tables))
        return 0


class Index:
    """A hash table from three ints to an int that is not negative. A missing key gives -1."""

    def __init__(self, capacity: int = 256) -> None:
        self.hold(_EMPTY_SLOT * (4 * capacity))
        self.mask = capacity - 1
        self.used = 0
        self.floor = 0

    def hold(self, store: Any) -> int:
        self.slots = pointers.ints(store)
        self.store = store
        return 0

    def slot_of(self, a: int, b: int, c: int) -> int:
        mixed = (a * 1000003 + b * 7919 + c * 524287) & 0x7FFFFFFF
        slot = (mixed * 1640531527 >> 24) & self.mask
        while self.slots[4 * slot + 3] >= self.floor:
            if self.slots[4 * slot] == a and self.slots[4 * slot + 1] == b and self.slots[4 * slot + 2] == c:
                break
            slot = (slot + 1) & self.mask
        return 4 * slot

    def get(self, a: int, b: int, c: int) -> int:
        value = self.slots[self.slot_of(a, b, c) + 3]
        return value if value >= self.floor else -1

    def set_default(self, a: int, b: int, c: int, value: int) -> int:
        """The key's value, which becomes `value` if it had none."""
        slot = self.slot_of(a, b, c)
        if self.slots[slot + 3] >= self.floor:
            return self.slots[slot + 3]
        self.slots[slot] = a
        self.slots[slot + 1] = b
        self.slots[slot + 2] = c
        self.slots[slot + 3] = value
        self.used += 1
        if 2 * self.used > self.mask:
            self.grow()
        return value

    def forget_below(self, floor: int) -> int:
        """Empty the table at no cost. Every value so far must be below `floor`, and none hereafter."""
        self.floor = floor
        self.used = 0
        return 0

    def grow(self) -> int:
        old_store = self.store
        old = pointers.ints(old_store)
        size = self.mask + 1
        if size < _SMALL_TABLE:
            self.hold(_EMPTY_SLOT * (16 * size))
            self.mask = 4 * size - 1
        else:
            self.hold(_zeros("i", 8 * size))
            for slot in range(2 * size):
                self.slots[4 * slot + 3] = -1
            self.mask = 2 * size - 1
        self.used = 0
        for slot in range(size):
            if old[4 * slot + 3] >= self.floor:
                self.set_default(old[4 * slot], old[4 * slot + 1], old[4 * slot + 2], old[4 * slot + 3])
        return 0

    def copy(self) -> Index:
        duplicate = Index(1)
        size = 4 * self.mask + 4
        duplicate.hold(self.store[:] if type(self.store) is array else _copied(self.store, size, size))
        duplicate.mask = self.mask
        duplicate.used = self.used
        return duplicate
