"""Sorting by small keys, without a Python object for each."""

from __future__ import annotations

from logicparse.support.arrays import Ints


class CountingSort:
    def __init__(self) -> None:
        self.places, self.unsorted = Ints(), Ints()

    def sort(self, items: Ints, keys: Ints) -> int:
        """By `keys[item]`, which is not negative. Items with equal keys stay in order."""
        self.unsorted.assign(items)
        self.places.size = 0
        for index in range(items.size):
            key = keys.data[items.data[index]]
            if key + 1 >= self.places.size:
                self.places.extend_to(key + 2, 0)
            self.places.data[key + 1] += 1
        places, unsorted = self.places.data, self.unsorted.data
        for key in range(1, self.places.size):
            places[key] += places[key - 1]
        for index in range(items.size):
            key = keys.data[unsorted[index]]
            items.data[places[key]] = unsorted[index]
            places[key] += 1
        return 0
