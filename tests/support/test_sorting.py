import random

from logicparse.support.arrays import Ints
from logicparse.support.sorting import CountingSort


def ints(values):
    table = Ints()
    for value in values:
        table.append(value)
    return table


def test_one_sorter_agrees_with_pythons_stable_sort_on_lists_of_any_size():
    rng, sorter = random.Random(1), CountingSort()
    for size in (0, 1, 2, 500, 7, 64, 65, 0, 3):
        keys = [rng.randrange(rng.choice((1, 3, 300))) for _ in range(size)]
        items = rng.sample(range(size), size)
        table = ints(items)
        sorter.sort(table, ints(keys))
        assert list(table) == sorted(items, key=keys.__getitem__)
