cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Ints
from logicparse.chart.controller cimport Chart

cdef int NONE, RUNS, GIVEN, CYCLE, COLUMN

@cython.final
cdef class Schedule:
    cdef Chart chart
    cdef Ints tasks, within, category_rank, circles, phrases, circling, group
    cdef Py_ssize_t scheduled, tasks_scheduled, within_scheduled

    @cython.locals(run=Py_ssize_t, phrase=int, end=int, runs=cython.p_int)
    cdef int extend(self) except -1
    cdef inline int rank_of(self, int phrase) noexcept
    @cython.locals(count=Py_ssize_t, index=Py_ssize_t, key=cython.longlong, turn=cython.longlong, phrase=int, keys=list)
    cdef int schedule_column(self, int end) except -1
    @cython.locals(member=Py_ssize_t, begin=Py_ssize_t, index=Py_ssize_t, phrase=int)
    cdef int schedule_group(self) except -1
    @cython.locals(entry=Py_ssize_t, run=Py_ssize_t)
    cdef inline int note_circling(self, Py_ssize_t index) except -1
    cdef inline int add(self, int kind, int first, int second) except -1
