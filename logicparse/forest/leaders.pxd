cimport cython
from logicparse.arrays cimport Ints
from logicparse.chart.controller cimport Chart
from logicparse.forest.best cimport Best
from logicparse.forest.plan cimport Plan

cdef int RUNS, GIVEN, CYCLE, NONE, FIRST, LAST, PHRASE, STEP, TARGETS

@cython.final
cdef class Leaders:
    cdef Plan plan
    cdef Chart chart
    cdef Best best
    cdef Ints leader, stack
    cdef Py_ssize_t done

    @cython.locals(kind=int, first=int, end=int, index=Py_ssize_t, tasks=cython.p_int)
    cdef int find(self) except -1
    @cython.locals(run=int, row=Py_ssize_t, member=Py_ssize_t, phrase=int, step=int, left=int, state=int, base=double,
                   weight=double, runs=cython.p_int, targets=cython.p_int, members=cython.p_int,
                   leader=cython.p_int, weights=cython.p_double)
    cdef int compare_runs(self, int first, int end) except -1
    cdef int break_tie(self, int state, int left, int phrase, int step) except -1
    @cython.locals(state=int, run=int, member=Py_ssize_t, left=int, phrase=int, runs=cython.p_int,
                   members=cython.p_int, leader=cython.p_int)
    cdef int resolve(self, int top) except -1
