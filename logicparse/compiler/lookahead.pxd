cimport cython
from logicparse.support cimport pointers
from logicparse.support.arrays cimport Index, Ints
from logicparse.compiler.codes cimport BEGINS, NEVER_PRECEDES, NO_ENDING, PRECEDES
from logicparse.compiler.follow cimport EdgeLists, FollowSearch

cdef Py_ssize_t _COLUMN_BYTES

cpdef int word_bit(int word) noexcept

@cython.final
cdef class Column:
    cdef readonly object store
    cdef unsigned char* flags
    cdef readonly Ints words
    cdef readonly bint is_open
    cdef public Column awaited
    cdef readonly int number, word_bits
    cdef FollowSearch follow
    cpdef bint begins(self, int category) noexcept
    cpdef bint precedes(self, int category) noexcept
    @cython.locals(narrower=Column, category=int, may_end=bint)
    cpdef Column without_ends(self, set categories)

@cython.final
cdef class TwinsGraph:
    cdef readonly Ints nullable
    cdef Ints edge_source, edge_target, queue
    cdef EdgeLists sources
    cdef FollowSearch follow
    cdef Index edges
    cdef readonly dict columns
    cdef readonly int categories, words
    @cython.locals(edge=int)
    cdef int add_edge(self, int source, int target) except -1
    @cython.locals(index=Py_ssize_t, other=Py_ssize_t, count=Py_ssize_t, symbol=int)
    cpdef int add_rule(self, int head, tuple body) except -1
    cdef bint is_nullable(self, int symbol) noexcept
    @cython.locals(backward=Ints, forward=Ints, edge=Py_ssize_t, source=int, target=int)
    cpdef int list_edges(self) except -1
    cdef int mark(self, Column column, int vertex, Ints begun) except -1
    @cython.locals(category=int, flag=int, edge=int, target=int, before=int, words=int, taken=Py_ssize_t, size=Py_ssize_t, index=Py_ssize_t,
                   queue=cython.p_int,
                   flags=cython.p_uchar, sources=cython.p_int, first=cython.p_int)
    cdef int spread(self, Column column, Ints symbols) except -1
    @cython.locals(column=Column)
    cpdef Column column(self, tuple words, int ending)
    @cython.locals(grown=TwinsGraph)
    cpdef TwinsGraph copy(self)
    @cython.locals(old=Column, column=Column, edge=int, target=int, category=int)
    cpdef int adopt_columns(self, TwinsGraph earlier) except -1
