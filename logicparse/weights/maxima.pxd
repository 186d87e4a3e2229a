cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Floats, Ints
from logicparse.chart.controller cimport Chart
from logicparse.weights.schedule cimport Schedule

cdef int RUNS, CYCLE, COLUMN, NONE, STRIP_SIZE, LOWEST, WIDTH, PLACE, NO_MEMBER
cdef double INFINITY_, MARGIN

@cython.final
cdef class Maxima:
    cdef Schedule schedule
    cdef Chart chart
    cdef Ints slot, strips, strip_goal, first_task
    cdef Floats weight, strip_weight
    cdef Py_ssize_t tasks_done
    cdef bint is_busy

    @cython.locals(kind=int, first=int, end=int, column=int, tasks=cython.p_int)
    cdef int find(self) except -1
    @cython.locals(slots=cython.p_int, targets=cython.p_int, slot=Py_ssize_t)
    cdef int make_room(self) except -1
    @cython.locals(slot=int)
    cdef inline double weight_of(self, int state) noexcept
    @cython.locals(extents=cython.p_int, first=int, bundle=int)
    cdef int add_strips(self, int position) except -1
    @cython.locals(members=cython.p_int, lowest=int, highest=int, start=int, goal=int, index=size_t,
                   place=Py_ssize_t, width=Py_ssize_t, at=Py_ssize_t)
    cdef int add_strip(self, size_t first, size_t last) except -1
    @cython.locals(runs=cython.p_int, strips=cython.p_int, circles=cython.p_int, weights=cython.p_double,
                   strip_weights=cython.p_double, step_weights=cython.p_double, phrase_weight=double, base=double,
                   step=int, row=Py_ssize_t, strip=Py_ssize_t, slot=Py_ssize_t, place=Py_ssize_t, index=Py_ssize_t)
    cdef int raise_rows(self, size_t run, size_t end) except -1
    @cython.locals(within=cython.p_int, step_weights=cython.p_double, _=Py_ssize_t, index=Py_ssize_t, weight=double,
                   changed=bint)
    cdef int raise_cycle(self, Py_ssize_t begin, Py_ssize_t end) except -1
    @cython.locals(slot=int, start=int, end=int, first=int, last=int, task=Py_ssize_t, runs=cython.p_int,
                   tasks=cython.p_int)
    cdef int best_links(self, int state, Ints found) except -1
    @cython.locals(runs=cython.p_int, strips=cython.p_int, slot=int, start=int, row=int, strip=int, index=int, place=int,
                   phrase=int, step=int, base=double)
    cdef int best_among(self, Py_ssize_t run, Py_ssize_t end, int state, Ints found) except -1
