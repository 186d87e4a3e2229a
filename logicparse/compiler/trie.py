"""The rules of each category, with their prefixes shared, as flat arrays.

A node is an *item* in the rules, and also names the move that leads to it. Items with bindings are
appended to a copy of the arrays as parsing finds them, so the controller sees one kind of number.
"""

from __future__ import annotations

from logicparse.compiler import nodes
from logicparse.compiler.codes import ALWAYS_EMPTY, BEGINS, NO_SYMBOL, NONE
from logicparse.compiler.lookahead import Column, word_bit
from logicparse.support import pointers
from logicparse.support.arrays import Index, Ints

_MOST_EMPTY_PHRASES = 8  # that the lookahead looks past


class Trie:
    def __init__(self) -> None:
        self.size = 0
        self.records = Ints()  # as nodes.py lays them out
        self.fans = Ints()  # the first is empty
        self.fans.append(1)
        self.parent = Ints()
        self.word_child = Ints()  # the first move that takes a word
        self.sibling = Ints()  # the next such move
        self.alike = Ints()  # the next move that takes the same word
        self.some_rule = Ints()  # a rule that passes here, for messages
        self.root = Ints()  # by category
        self.root_fan = Ints()  # by category, where the fan of its root is
        self.kinds_of_word = 1  # 2 once some word has a pattern
        self.edges = Index()  # (item, symbol, has a pattern) -> the first such move

    def add_node(self, parent: int, symbol: int, category: int, rule: int) -> int:
        """A move over a nonterminal is not in its parent's fan before `list_fans`."""
        node = self.size
        self.records.extend_to(nodes.NODE_SIZE * (node + 1), 0)
        self.note(node, nodes.SYMBOL, symbol)
        self.note(node, nodes.CATEGORY, category)
        self.note(node, nodes.RULE, NONE)
        self.note(node, nodes.ORIGIN, node)
        self.parent.append(parent)
        self.word_child.append(NONE)
        self.sibling.append(NONE)
        self.alike.append(NONE)
        self.some_rule.append(rule)
        self.size = node + 1
        if symbol < 0:
            self.sibling.data[node] = self.word_child.data[parent]
            self.word_child.data[parent] = node
            self.note(parent, nodes.WORD_BITS, nodes.word_bits_of(self.records.data, parent) | word_bit(symbol))
        return node

    def note(self, node: int, field: int, value: int) -> int:
        self.records.data[nodes.NODE_SIZE * node + field] = value
        return 0

    def give_trait(self, node: int, trait: int) -> int:
        self.records.data[nodes.NODE_SIZE * node + nodes.TRAITS] |= trait
        return 0

    def add_item(self, origin: int, parent: int, symbol: int, category: int) -> int:
        """A copy of a node of the rules, which stands for it with some bindings."""
        item = self.add_node(parent, symbol, category, self.some_rule.data[origin])
        self.note(item, nodes.ORIGIN, origin)
        self.note(item, nodes.WORD_BITS, nodes.word_bits_of(self.records.data, origin))
        self.give_trait(item, nodes.ASKS)
        return item

    def root_of(self, category: int, rule: int) -> int:
        self.root.extend_to(category + 1, NONE)
        if self.root.data[category] < 0:
            self.root.data[category] = self.add_node(NONE, NO_SYMBOL, category, rule)
        return self.root.data[category]

    def plain_child(self, node: int, symbol: int, rule: int) -> int:
        found = self.edges.get(node, symbol, 0)
        if found < 0:
            found = self.add_node(node, symbol, self.category_of(node), rule)
            self.edges.set_default(node, symbol, 0, found)
        return found

    def add_plain(self, category: int, body: tuple[int, ...], rule: int) -> int:
        """A rule that has no patterns or goals."""
        node = self.root_of(category, rule)
        for symbol in body:
            node = self.plain_child(node, symbol, rule)
        self.end_rule(node, rule)
        return node

    def end_rule(self, node: int, rule: int) -> bool:
        """Some rule ends at the node. Says whether this one, which may be NONE, is now its rule without arguments."""
        self.give_trait(node, nodes.HAS_FINISH)
        if self.rule_at(node) != NONE:
            return False
        self.note(node, nodes.RULE, rule)
        return rule != NONE

    def list_fans(self, first: int) -> int:
        """For each node from `first` on, list its moves over nonterminals side by side, the newest first."""
        if not first:
            self.fans.size = 1
        for node in range(first, self.size):
            self.note(node, nodes.FAN, 0)
        records = self.records.data
        for move in range(first, self.size):
            if 0 <= nodes.symbol_of(records, move) < NO_SYMBOL:
                records[nodes.NODE_SIZE * self.parent.data[move] + nodes.FAN] += nodes.MOVE_SIZE
        for node in range(first, self.size):
            if room := nodes.fan_of(records, node):
                self.note(node, nodes.FAN, self.fans.size)
                self.fans.extend_to(self.fans.size + 1 + room, self.fans.size + 1)
        fans = self.fans.data
        for move in range(self.size - 1, first - 1, -1):
            if 0 <= nodes.symbol_of(records, move) < NO_SYMBOL:
                fan = nodes.fan_of(records, self.parent.data[move])
                fans[fans[fan]], fans[fans[fan] + 1] = nodes.symbol_of(records, nodes.origin_of(records, move)), move
                fans[fan] += nodes.MOVE_SIZE
        if not first:
            self.root_fan.size = 0
            for category in range(self.root.size):
                node = self.root.data[category]
                self.root_fan.append(0 if node == NONE else nodes.fan_of(records, node))
        return 0

    def prefetch_rules(self, symbol: int) -> int:
        """Start to fetch what opening a category's rules will read."""
        if 0 <= symbol < self.root_fan.size:
            pointers.prefetch(self.records.data, nodes.NODE_SIZE * self.root.data[symbol])
            pointers.prefetch(self.fans.data, self.root_fan.data[symbol])
        return 0

    # What a lookahead allows.

    def takes_word(self, node: int, column: Column) -> bool:
        if nodes.word_bits_of(self.records.data, node) & column.word_bits:
            if column.is_open:
                return True
            for index in range(column.words.size):
                if self.edges.get(node, column.words.data[index], 0) >= 0:
                    return True
                if self.kinds_of_word > 1 and self.edges.get(node, column.words.data[index], 1) >= 0:
                    return True
        return False

    def reads_on(self, node: int, column: Column, emptiness: Ints) -> bool:
        """Whether some move from the node could take the lookahead, and not just an empty phrase."""
        fans, fan = self.fans.data, nodes.fan_of(self.records.data, node)
        for at in range(fan + 1, fans[fan], 2):
            if column.flags[fans[at]] & BEGINS and emptiness.data[fans[at]] != ALWAYS_EMPTY:
                return True
        return self.takes_word(node, column)

    def continues(self, node: int, column: Column, nullable: Ints, depth: int) -> bool:
        """The table I for a role that is not last: whether the lookahead can come after this item."""
        fans, fan = self.fans.data, nodes.fan_of(self.records.data, node)
        for at in range(fan + 1, fans[fan], 2):
            if column.flags[fans[at]] & BEGINS:
                return True
            if nullable.data[fans[at]] and self.passes_empty(fans[at + 1], column, nullable, depth):
                return True
        return self.takes_word(node, column)

    def passes_empty(self, node: int, column: Column, nullable: Ints, depth: int) -> bool:
        """Whether the lookahead allows this move to take an empty phrase."""
        # Past a goal or a long run of empty phrases it costs less to let the move through than to look.
        if depth > _MOST_EMPTY_PHRASES or self.has_test(node):
            return True
        return self.may_end(node, column) or self.continues(node, column, nullable, depth + 1)

    def may_end(self, node: int, column: Column) -> bool:
        return self.ends_a_rule(node) and column.precedes(self.category_of(node))

    def judge(self, node: int, column: Column, nullable: Ints) -> int:
        """The node's entry in the role table I, which is kept as its verdict until another lookahead asks."""
        verdict = column.number << nodes.VERDICT_BITS
        if self.has_test(node) or self.continues(node, column, nullable, 0):
            verdict |= nodes.GOES_ON
        if self.may_end(node, column):
            verdict |= nodes.MAY_END
        self.note(node, nodes.VERDICT, verdict)
        return verdict

    def moves_allowed(self, node: int, column: Column, nullable: Ints) -> list[int]:
        """From a root, this is the table Start."""
        moves = [self.edges.get(node, word, kind) for word in column.words for kind in (0, 1)]
        for move in self.phrase_moves(node):
            symbol = self.symbol_of(move)
            if column.flags[symbol] & BEGINS or nullable.data[symbol] and self.passes_empty(move, column, nullable, 0):
                moves.append(move)
        return [move for move in moves if move >= 0]

    # What others may ask of a node.

    def parent_of(self, node: int) -> int:
        return self.parent.data[node]

    def symbol_of(self, move: int) -> int:
        return nodes.symbol_of(self.records.data, move)

    def category_of(self, node: int) -> int:
        return nodes.category_of(self.records.data, node)

    def origin_of(self, item: int) -> int:
        return nodes.origin_of(self.records.data, item)

    def opening_of(self, category: int) -> int:
        """The node at which the category's rules begin, or NONE."""
        return self.root.data[category]

    def rule_at(self, node: int) -> int:
        """The rule without arguments that ends here, or NONE."""
        return nodes.rule_at(self.records.data, node)

    def rule_through(self, node: int) -> int:
        return self.some_rule.data[node]

    def has_arguments(self, move: int) -> bool:
        return nodes.has_trait(self.records.data, move, nodes.ASKS) != 0

    def ends_a_rule(self, node: int) -> bool:
        return nodes.has_trait(self.records.data, node, nodes.HAS_FINISH) != 0

    def has_test(self, node: int) -> bool:
        return nodes.has_trait(self.records.data, node, nodes.HAS_TEST) != 0

    def takes_more(self, node: int) -> bool:
        return nodes.fan_of(self.records.data, node) != 0 or self.word_child.data[node] >= 0

    def phrase_moves(self, node: int) -> list[int]:
        fans, fan = self.fans.data, nodes.fan_of(self.records.data, node)
        return [fans[at + 1] for at in range(fan + 1, fans[fan], 2)]

    def word_moves(self, node: int) -> list[int]:
        moves = []
        move = self.word_child.data[node]
        while move >= 0:
            moves.append(move)
            move = self.sibling.data[move]
        return moves

    def words_after(self, node: int) -> dict[int, None]:
        """The symbols of the word moves, each once."""
        symbols: dict[int, None] = {}
        move = self.word_child.data[node]
        while move >= 0:
            symbols[self.symbol_of(move)] = None
            move = self.sibling.data[move]
        return symbols

    def moves_from(self, node: int) -> list[int]:
        return self.phrase_moves(node) + self.word_moves(node)

    def copy(self) -> Trie:
        duplicate = Trie()
        duplicate.size = self.size
        duplicate.records = self.records.copy()
        duplicate.fans = self.fans.copy()
        duplicate.parent = self.parent.copy()
        duplicate.word_child = self.word_child.copy()
        duplicate.sibling = self.sibling.copy()
        duplicate.alike = self.alike.copy()
        duplicate.some_rule = self.some_rule.copy()
        duplicate.root = self.root.copy()
        duplicate.root_fan = self.root_fan.copy()
        duplicate.kinds_of_word = self.kinds_of_word
        duplicate.edges = self.edges.copy()
        return duplicate
