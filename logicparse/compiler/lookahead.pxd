cimport cython
from logicparse.support cimport pointers
from logicparse.support.arrays cimport Index, Ints
from logicparse.compiler.codes cimport BEGINS, PRECEDES

cpdef int word_bit(int word) noexcept

@cython.final
cdef class Column:
    cdef readonly object store
    cdef unsigned char* flags
    cdef readonly Ints words
    cdef readonly bint is_open
    cdef public Column awaited
    cdef readonly int number, word_bits

@cython.final
cdef class TwinsGraph:
    cdef readonly Ints nullable
    cdef Ints edge_source, edge_target, sources, first_source, stack
    cdef Index edges
    cdef readonly dict columns
    cdef readonly int categories, words
    @cython.locals(edge=int)
    cdef int add_edge(self, int source, int target) except -1
    @cython.locals(index=Py_ssize_t, other=Py_ssize_t, count=Py_ssize_t, symbol=int)
    cpdef int add_rule(self, int head, tuple body) except -1
    cdef bint is_nullable(self, int symbol) noexcept
    @cython.locals(first=cython.p_int, edge=Py_ssize_t, index=Py_ssize_t)
    cpdef int list_sources(self) except -1
    cdef int mark(self, Column column, int vertex) except -1
    @cython.locals(vertex=int, edge=int, target=int, is_target=int, before=int, after=int, words=int, taken=Py_ssize_t, size=Py_ssize_t, stack=cython.p_int,
                   flags=cython.p_uchar, sources=cython.p_int, first_source=cython.p_int)
    cdef int spread(self, Column column) except -1
    @cython.locals(column=Column, word=int)
    cpdef Column column(self, tuple words, int ending)
    @cython.locals(grown=TwinsGraph)
    cpdef TwinsGraph copy(self)
    @cython.locals(old=Column, column=Column, edge=int, target=int, reached=bint)
    cpdef int adopt_columns(self, TwinsGraph earlier) except -1
