cimport cython
from logicparse.chart.reading cimport Reading
from logicparse.compiler.codes cimport NO_ENDING
from logicparse.logic.terms cimport Term, make, make_list
from logicparse.support cimport collector

cdef bint _is_hashable(object value) except -1
cpdef object element_key(object element)

@cython.final
cdef class ObjectReading(Reading):
    cdef readonly object thing, unfiltered
    cdef readonly list elements, values, arrivals, depths, dead_ends
    cdef readonly dict numbers, came_by
    cdef readonly int nowhere
    cdef dict positions, steps
    cdef bint has_tails, has_other_ways_back

    cpdef object number(self, object element)
    cdef object position(self, tuple arrival, object depth=*)
    cpdef object origin(self, object element)
    @cython.locals(arrivals=dict, found=list)
    cdef tuple step(self, object number, object label)
