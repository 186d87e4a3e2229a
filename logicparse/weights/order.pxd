cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Ints
from logicparse.chart.controller cimport Chart

cdef int UNSEEN

@cython.final
cdef class TopologicalOrder:
    cdef readonly Chart chart
    cdef readonly Ints rank, sequence, cycle_end
    cdef Ints path, opened
    cdef Py_ssize_t unfinished
    cdef public bint unfolds
    cpdef int cover(self, int top) except -1
    @cython.locals(state=Py_ssize_t)
    cdef int take_back(self) except -1
    @cython.locals(state=int, link=int, low=int, child=int, mark=int, height=int, unseen=int, side=int, at=Py_ssize_t,
                   links=cython.p_int, rank=cython.p_int)
    cdef int search(self, int top) except -1
    cdef inline int open(self, int state) except -1
    @cython.locals(index=Py_ssize_t, begin=Py_ssize_t, end=Py_ssize_t, state=int)
    cdef inline int finish(self, int height, bint cyclic) except -1
