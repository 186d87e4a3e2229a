cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Floats, Ints
from logicparse.chart.controller cimport Chart
from logicparse.chart.layout cimport BEGIN, CYCLE, END, KIND, LOWEST, NO_MEMBER, SPOT, RUN_SIZE, RUNS, STRIP_SIZE
from logicparse.chart.layout cimport STRIPS, SUBJECT, TASK_SIZE, WIDTH
from logicparse.compiler.codes cimport NONE
from logicparse.weights.equations cimport System, exp, log
from logicparse.weights.schedule cimport Schedule
from logicparse.weights.strips cimport Strips

cdef double INFINITY_, SMALLEST_SUM

@cython.final
cdef class ScheduledInside:
    cdef Chart chart
    cdef Schedule schedule
    cdef Strips strips
    cdef Ints within, circles, in_cycle
    cdef Floats totals, strip_totals, factors, step_weight
    cdef bint in_logs, is_busy
    cdef System system
    cdef Py_ssize_t task, finished

    @cython.locals(subject=int, begin=int, end=int, task=Py_ssize_t, state=Py_ssize_t, tasks=cython.p_int)
    cpdef int sum_inside(self, Floats inside) except -1
    @cython.locals(slot=int)
    cdef inline double total_of(self, Py_ssize_t state) noexcept
    @cython.locals(spot=Py_ssize_t, goal=int)
    cdef int fill_strips(self, Py_ssize_t begin, Py_ssize_t end) except -1
    @cython.locals(slot=int, total=double)
    cdef inline int finish(self, Floats inside, Py_ssize_t state) noexcept
    @cython.locals(state=Py_ssize_t, slot=Py_ssize_t, total=double)
    cdef int change_to_logs(self, Floats inside) noexcept
    @cython.locals(runs=cython.p_int, strips=cython.p_int, totals=cython.p_double, strip_totals=cython.p_double,
                   step=int, strip=Py_ssize_t, slot=Py_ssize_t, spot=Py_ssize_t, index=Py_ssize_t, factor=double)
    cdef int add_runs(self, double phrase_total, Py_ssize_t run, Py_ssize_t end) except -1
    @cython.locals(runs=cython.p_int, strips=cython.p_int, goals=cython.p_int, targets=cython.p_int,
                   largest=cython.p_double, totals=cython.p_double, step=int, left=int, state=int, strip=Py_ssize_t,
                   slot=Py_ssize_t, spot=Py_ssize_t, index=Py_ssize_t, base=double, term=double, gap=double)
    cdef int add_runs_in_logs(self, Floats inside, int phrase, Py_ssize_t run, Py_ssize_t end) except -1
    @cython.locals(index=Py_ssize_t)
    cdef Py_ssize_t index_in_cycle(self, int state) except -1
    @cython.locals(index=Py_ssize_t, scale=double, slot=int, converges=bint, value=double)
    cdef int sum_cycle(self, Floats inside, Py_ssize_t begin, Py_ssize_t end) except -1
