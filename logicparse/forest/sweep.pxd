cimport cython
from logicparse.arrays cimport Floats, Ints
from logicparse.chart.controller cimport Chart
from logicparse.forest.best cimport Best
from logicparse.forest.equations cimport System, exp, log

cdef int NONE, RUNS, GIVEN, CYCLE, COLUMN
cdef double INFINITY_, SMALLEST_SUM

@cython.final
cdef class Sweep:
    cdef Chart chart
    cdef Ints plan, within, category_rank, circles, members
    cdef Floats totals, factors, step_weight
    cdef bint in_logs
    cdef System system
    cdef Py_ssize_t planned, ranked, summed, finished

    @cython.locals(run=Py_ssize_t, first=Py_ssize_t, phrase=int, end=int, circles=int, order=Py_ssize_t, phrases=list, runs=cython.int[::1])
    cdef int extend_plan(self) except -1
    @cython.locals(index=Py_ssize_t, last=Py_ssize_t, member=Py_ssize_t, begin=Py_ssize_t, entry=tuple, other=tuple)
    cdef int plan_column(self, list phrases) except -1
    @cython.locals(run=Py_ssize_t)
    cdef int note_circling(self, Py_ssize_t first, Py_ssize_t end) except -1
    cdef inline int add(self, int kind, int first, int second) except -1
    cdef inline int rank_of(self, int phrase) noexcept
    @cython.locals(kind=int, first=int, second=int)
    cpdef int find_best(self, Best best) except -1
    @cython.locals(run=Py_ssize_t, target=Py_ssize_t, at=Py_ssize_t, phrase=int, step=int, left=int, state=int, base=double,
                   runs=cython.int[::1], targets=cython.int[::1], goals=cython.int[::1], weights=cython.double[::1])
    cdef int offer_runs(self, Best best, Py_ssize_t first, Py_ssize_t end) except -1
    @cython.locals(kind=int, first=int, second=int, state=Py_ssize_t)
    cpdef int sum_inner(self, Floats inner) except -1
    @cython.locals(total=double)
    cdef inline int finish(self, Floats inner, Py_ssize_t state) noexcept
    @cython.locals(state=Py_ssize_t, total=double)
    cdef int change_to_logs(self, Floats inner) noexcept
    @cython.locals(run=Py_ssize_t, target=Py_ssize_t, at=Py_ssize_t, step=int, left=int, factor=double,
                   runs=cython.int[::1], targets=cython.int[::1], goals=cython.int[::1], totals=cython.double[::1])
    cdef int add_runs(self, Py_ssize_t first, Py_ssize_t end) except -1
    @cython.locals(run=Py_ssize_t, target=Py_ssize_t, at=Py_ssize_t, step=int, left=int, state=int, base=double, term=double, gap=double,
                   runs=cython.int[::1], targets=cython.int[::1], goals=cython.int[::1], largest=cython.double[::1], totals=cython.double[::1])
    cdef int add_runs_in_logs(self, Floats inner, Py_ssize_t first, Py_ssize_t end) except -1
    @cython.locals(index=Py_ssize_t)
    cdef Py_ssize_t member(self, int state) except -1
    @cython.locals(index=Py_ssize_t, scale=double, converges=bint, value=double)
    cdef int sum_cycle(self, Floats inner, Py_ssize_t begin, Py_ssize_t end) except -1
