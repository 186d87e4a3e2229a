cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Ints
from logicparse.support.sorting cimport CountingSort
from logicparse.chart.controller cimport Chart
from logicparse.chart.layout cimport BEGIN, COLUMN, CYCLE, END, KIND, RUN_SIZE, RUNS, STRIPS, SUBJECT, TASK_SIZE
from logicparse.compiler.codes cimport NONE
from logicparse.weights.strips cimport Strips

@cython.final
cdef class Schedule:
    cdef Chart chart
    cdef Strips strips
    cdef Ints tasks, within, category_rank, circles, phrases, circling, widths, ranks, order
    cdef CountingSort sorter
    cdef Py_ssize_t runs_done, tasks_done, spots_done

    cdef bint has_task(self, Py_ssize_t task) except -1
    @cython.locals(run=Py_ssize_t, end=int, spots=int)
    cdef int add_column(self) except -1
    @cython.locals(run=Py_ssize_t, last=Py_ssize_t, phrase=int, runs=cython.p_int, circles=cython.p_int)
    cdef Py_ssize_t list_phrases(self, int end) except -1
    cdef inline int phrase_at(self, Py_ssize_t index) noexcept
    @cython.locals(label=int)
    cdef inline int rank_of(self, int phrase) noexcept
    @cython.locals(count=Py_ssize_t, index=Py_ssize_t, first=Py_ssize_t, at=Py_ssize_t, phrase=int, order=cython.p_int,
                   widths=cython.p_int, ranks=cython.p_int)
    cdef int add_phrases(self, int end) except -1
    @cython.locals(at=Py_ssize_t, begin=Py_ssize_t, index=Py_ssize_t)
    cdef int add_group(self, Py_ssize_t first, Py_ssize_t after) except -1
    @cython.locals(entry=Py_ssize_t, run=Py_ssize_t, at=Py_ssize_t, runs=cython.p_int, within=cython.p_int)
    cdef inline int note_circling(self, Py_ssize_t index) except -1
    @cython.locals(task=Py_ssize_t, tasks=cython.p_int)
    cdef inline int add(self, int kind, int subject, int begin, int end) except -1
