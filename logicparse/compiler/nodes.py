"""The record of a node of the trie: what the controller reads of it, side by side, so that one memory fetch has it all.

Only trie.py adds the offsets. Other compiled loops ask the functions below, which nodes.pxd has inline.
"""

from __future__ import annotations

from collections.abc import Sequence

NODE_SIZE = 8
SYMBOL = 0  # what the move to the node takes
CATEGORY = 1  # whose rules it is in
RULE = 2  # the rule without arguments that ends here, or NONE
ORIGIN = 3  # for an item with bindings, its node in the rules; otherwise itself
TRAITS = 4
WORD_BITS = 5  # of the words that can be taken next
FAN = 6  # where its moves over nonterminals are listed
VERDICT = 7  # what the last lookahead that asked allowed, under that column's number

# Traits: only the relations can say where the move leads; a goal comes next; some rule ends here.
ASKS, HAS_TEST, HAS_FINISH = 1, 2, 4
# A verdict: the lookahead lets the item go on; it lets a rule end here.
GOES_ON, MAY_END = 1, 2
VERDICT_BITS = 2

# A fan is the offset of its end, and then for each move its category and the move.
MOVE_SIZE = 2


def symbol_of(nodes: Sequence[int], node: int) -> int:
    return nodes[NODE_SIZE * node + SYMBOL]


def category_of(nodes: Sequence[int], node: int) -> int:
    return nodes[NODE_SIZE * node + CATEGORY]


def rule_at(nodes: Sequence[int], node: int) -> int:
    return nodes[NODE_SIZE * node + RULE]


def origin_of(nodes: Sequence[int], node: int) -> int:
    return nodes[NODE_SIZE * node + ORIGIN]


def has_trait(nodes: Sequence[int], node: int, trait: int) -> int:
    return nodes[NODE_SIZE * node + TRAITS] & trait


def word_bits_of(nodes: Sequence[int], node: int) -> int:
    return nodes[NODE_SIZE * node + WORD_BITS]


def fan_of(nodes: Sequence[int], node: int) -> int:
    return nodes[NODE_SIZE * node + FAN]


def verdict_of(nodes: Sequence[int], node: int) -> int:
    return nodes[NODE_SIZE * node + VERDICT]
