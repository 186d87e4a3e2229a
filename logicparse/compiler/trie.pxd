cimport cython
from logicparse.support cimport pointers
from logicparse.support.arrays cimport Index, Ints
from logicparse.compiler cimport nodes
from logicparse.compiler.lookahead cimport Column, word_bit
from logicparse.compiler.codes cimport ALWAYS_EMPTY, BEGINS, NONE, NO_SYMBOL

cdef int _MOST_EMPTY_PHRASES

@cython.final
cdef class Trie:
    cdef readonly int size
    cdef readonly Ints records, fans, parent, word_child, sibling, alike, some_rule, root, root_fan
    cdef readonly Index edges
    cdef public int kinds_of_word
    @cython.locals(node=int)
    cpdef int add_node(self, int parent, int symbol, int category, int rule) except -1
    cdef inline int note(self, Py_ssize_t node, int field, int value) noexcept
    cpdef int give_trait(self, Py_ssize_t node, int trait) noexcept
    @cython.locals(item=int)
    cdef int add_item(self, int origin, int parent, int symbol, int category) except -1
    cpdef int root_of(self, int category, int rule) except -1
    @cython.locals(found=int)
    cpdef int plain_child(self, int node, int symbol, int rule) except -1
    @cython.locals(node=int, symbol=int)
    cpdef int add_plain(self, int category, tuple body, int rule) except -1
    cpdef bint end_rule(self, int node, int rule) noexcept
    @cython.locals(node=int, move=int, room=int, category=int, fan=int, records=cython.p_int, fans=cython.p_int)
    cpdef int list_fans(self, int first) except -1
    cdef int prefetch_rules(self, int symbol) noexcept

    @cython.locals(index=Py_ssize_t)
    cdef inline bint takes_word(self, int node, Column column) noexcept
    @cython.locals(fans=cython.p_int, fan=int, at=int)
    cpdef bint reads_on(self, int node, Column column, Ints emptiness) noexcept
    @cython.locals(fans=cython.p_int, fan=int, at=int)
    cpdef bint continues(self, int node, Column column, Ints nullable, int depth) noexcept
    cdef bint passes_empty(self, int node, Column column, Ints nullable, int depth) noexcept
    cdef bint may_end(self, int node, Column column) noexcept
    @cython.locals(verdict=int)
    cdef int judge(self, int node, Column column, Ints nullable) noexcept
    @cython.locals(move=int, symbol=int, moves=list)
    cpdef list moves_allowed(self, int node, Column column, Ints nullable)

    cpdef int parent_of(self, int node) noexcept
    cpdef int symbol_of(self, int move) noexcept
    cpdef int category_of(self, int node) noexcept
    cpdef int origin_of(self, int item) noexcept
    cpdef int rule_at(self, int node) noexcept
    cpdef bint has_arguments(self, int move) noexcept
    cpdef bint ends_a_rule(self, int node) noexcept
    cpdef bint has_test(self, int node) noexcept
    cpdef bint takes_more(self, int node) noexcept
    @cython.locals(fans=cython.p_int, fan=int, at=int)
    cpdef list phrase_moves(self, int node)
    @cython.locals(move=int, moves=list)
    cpdef list word_moves(self, int node)
    @cython.locals(move=int, symbols=dict)
    cpdef dict words_after(self, int node)
    @cython.locals(duplicate=Trie)
    cpdef Trie copy(self)
