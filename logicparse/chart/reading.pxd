cimport cython
from logicparse.chart.controller cimport Chart
from logicparse.compiler.transitions cimport Transitions

cdef class Reading:
    cdef readonly Transitions transitions
    cdef readonly Chart chart
    cdef readonly object program, goal, pattern, constraints
    cdef readonly int category, symbol
    cdef public bint pruned
    cdef public int tops
    cdef object __weakref__

    @cython.locals(label=int, symbol=int)
    cpdef object term_of(self, int phrase)
    cpdef object token_at(self, int position, int symbol)
    @cython.locals(symbol=int)
    cpdef int symbol_of(self, int phrase) noexcept
    @cython.locals(symbol=int)
    cpdef bint is_primitive(self, int phrase) noexcept
    cpdef list roots_from(self, int position)
    cpdef bint fits(self, int phrase) except -1
    @cython.locals(spans=dict, state=int)
    cpdef dict words_by_span(self, list states)
