cimport cython
from logicparse.compiler.sizes cimport bytes_of
from logicparse.compiler.trie cimport Trie
from logicparse.logic.terms cimport Term

cdef long long _ENTRY_BYTES, _SLOW_TO_COPY, _WORK_OF_A_BINDING

cdef class Accounts:
    cdef readonly object program
    cdef readonly Trie trie
    cdef public object clock
    cdef public long long work
    cdef public int positions
    cdef readonly double bytes
    cdef int new_calls
    cdef double most_depth, most_size, most_chart_size, most_work
    cdef long long largest_answer

    cpdef int reach(self, int position) noexcept
    cdef int charge(self, double entries, object term) except -1
    @cython.locals(compound=Term, room=double)
    cdef int account(self, object term, int node) except -1
