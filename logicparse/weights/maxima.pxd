cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Floats, Ints
from logicparse.chart.controller cimport Chart
from logicparse.chart.layout cimport BEGIN, COLUMN, CYCLE, END, KIND, LOWEST, NO_MEMBER, SPOT, RUN_SIZE, RUNS
from logicparse.chart.layout cimport STRIP_SIZE, STRIPS, SUBJECT, TASK_SIZE, WIDTH
from logicparse.compiler.codes cimport NONE
from logicparse.compiler.transitions cimport Transitions
from logicparse.weights.schedule cimport Schedule
from logicparse.weights.strips cimport Strips

cdef double INFINITY_

@cython.final
cdef class Maxima:
    cdef Schedule schedule
    cdef Chart chart
    cdef Strips strips
    cdef Ints first_task
    cdef Floats weights, strip_weights
    cdef Py_ssize_t task, column

    @cython.locals(task=Py_ssize_t, tasks=cython.p_int)
    cdef int find(self) except -1
    @cython.locals(slot=int)
    cdef inline double weight_of(self, int state) noexcept
    @cython.locals(spot=Py_ssize_t, goal=int)
    cdef int fill_strips(self, Py_ssize_t begin, Py_ssize_t end) except -1
    @cython.locals(runs=cython.p_int, strips=cython.p_int, circles=cython.p_int, weights=cython.p_double,
                   strip_weights=cython.p_double, step_weights=cython.p_double, base=double, step=int,
                   strip=Py_ssize_t, slot=Py_ssize_t, spot=Py_ssize_t, index=Py_ssize_t)
    cdef int raise_rows(self, double phrase_weight, Py_ssize_t run, Py_ssize_t end) except -1
    @cython.locals(within=cython.p_int, step_weights=cython.p_double, _=Py_ssize_t, index=Py_ssize_t, weight=double,
                   margin=double, changed=bint)
    cdef int raise_cycle(self, Py_ssize_t begin, Py_ssize_t end) except -1
    @cython.locals(slot=int, start=int, end=int, phrase=int, last=int, task=Py_ssize_t, runs=cython.p_int,
                   tasks=cython.p_int)
    cdef int best_links(self, int state, Ints found) except -1
    @cython.locals(key=cython.p_int, transitions=Transitions)
    cdef inline bint may_end_with(self, int state, int phrase) noexcept
    @cython.locals(runs=cython.p_int, strips=cython.p_int, slot=int, start=int, row=int, strip=int, index=int,
                   spot=int, step=int, base=double)
    cdef inline int best_among(self, int phrase, Py_ssize_t run, Py_ssize_t end, int state, Ints found) except -1
