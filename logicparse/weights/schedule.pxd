cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Ints
from logicparse.chart.controller cimport Chart
from logicparse.chart.layout cimport COLUMN, CYCLE, RUN_SIZE, RUNS, STRIPS
from logicparse.compiler.codes cimport NONE
from logicparse.weights.strips cimport Strips

@cython.final
cdef class Schedule:
    cdef Chart chart
    cdef Strips strips
    cdef Ints tasks, within, category_rank, circles, phrases, circling, group
    cdef Py_ssize_t runs_done, tasks_done, spots_done

    cdef bint has_task(self, Py_ssize_t task) except -1
    @cython.locals(run=Py_ssize_t, phrase=int, end=int, spots=int, runs=cython.p_int)
    cdef int add_column(self) except -1
    cdef inline int phrase_at(self, Py_ssize_t index) noexcept
    @cython.locals(label=int)
    cdef inline int rank_of(self, int phrase) noexcept
    @cython.locals(count=Py_ssize_t, index=Py_ssize_t, key=cython.longlong, turn=cython.longlong, phrase=int, keys=list)
    cdef int add_phrases(self, int end) except -1
    @cython.locals(member=Py_ssize_t, begin=Py_ssize_t, index=Py_ssize_t)
    cdef int add_group(self) except -1
    @cython.locals(entry=Py_ssize_t, run=Py_ssize_t)
    cdef inline int note_circling(self, Py_ssize_t index) except -1
    cdef inline int add(self, int kind, int subject, int begin, int end) except -1
