cimport cython
from logicparse.arrays cimport Index, Ints

cdef int BEGINS, PRECEDES

@cython.final
cdef class Column:
    cdef readonly object store
    cdef unsigned char[::1] flags
    cdef readonly Ints words
    cdef readonly bint is_open
    cdef readonly int number

@cython.final
cdef class Twins:
    cdef readonly Ints nullable
    cdef Ints last_edge, last_word_edge, edge_source, edge_next, edge_target, stack
    cdef Index edges
    cdef readonly dict columns
    cdef readonly int categories
    @cython.locals(edge=int, lists=Ints, at=int)
    cdef int add_edge(self, int source, int target) except -1
    @cython.locals(index=Py_ssize_t, other=Py_ssize_t, count=Py_ssize_t, symbol=int)
    cpdef int add_rule(self, int head, tuple body) except -1
    cdef bint is_nullable(self, int symbol) noexcept
    cdef int mark(self, Column column, int vertex) except -1
    @cython.locals(vertex=int, edge=int, flag=int, taken=Py_ssize_t, size=Py_ssize_t, stack=cython.int[::1],
                   flags=cython.uchar[::1])
    cdef int spread(self, Column column) except -1
    @cython.locals(column=Column, word=int, edge=int)
    cpdef Column column(self, tuple words, int ending)
    @cython.locals(grown=Twins)
    cpdef Twins copy(self)
    @cython.locals(old=Column, column=Column, edge=int, target=int, reached=bint)
    cpdef int adopt_columns(self, Twins earlier) except -1
