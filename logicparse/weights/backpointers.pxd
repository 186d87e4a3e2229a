cimport cython
from logicparse.support.arrays cimport Ints
from logicparse.chart.controller cimport Chart
from logicparse.weights.maxima cimport Maxima
from logicparse.weights.viterbi cimport Viterbi
from logicparse.weights.schedule cimport Schedule

@cython.final
cdef class Backpointers:
    cdef Chart chart
    cdef Maxima maxima
    cdef Viterbi viterbi
    cdef Ints circles, is_resolved, stack, group, links, within

    cdef int find(self) except -1
    @cython.locals(state=int, height=Py_ssize_t, turns=Py_ssize_t)
    cdef int resolve(self, int top) except -1
    @cython.locals(member=Py_ssize_t, link=Py_ssize_t, left=int, right=int, step=int)
    cdef int take_group(self, int top) except -1
    @cython.locals(member=Py_ssize_t, link=Py_ssize_t, field=Py_ssize_t, links=cython.p_int)
    cdef int offer_links(self) except -1
