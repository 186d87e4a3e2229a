cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Floats, Ints
from logicparse.chart.controller cimport Chart
from logicparse.weights.viterbi cimport Viterbi
from logicparse.weights.equations cimport System, exp, log
from logicparse.weights.backpointers cimport Backpointers
from logicparse.weights.order cimport TopologicalOrder
from logicparse.weights.schedule cimport Schedule
from logicparse.weights.inside cimport ScheduledInside

cdef double INFINITY_

@cython.final
cdef class WeightPasses:
    cdef readonly Chart chart
    cdef readonly TopologicalOrder order
    cdef readonly Viterbi viterbi
    cdef readonly Floats counts, inside
    cdef readonly list exact_counts
    cdef Schedule schedule
    cdef ScheduledInside scheduled_inside
    cdef Backpointers backpointers
    cdef System system
    cdef dict priorities
    cdef Floats unknowns, step_weight
    cdef Ints within
    cdef readonly int best_left, best_right, best_step, revision
    cdef Py_ssize_t counted, summed, ranked

    @cython.locals(index=Py_ssize_t, state=int, link=int, total=double, ways=double, child=int, cycle_end=Py_ssize_t,
                   links=cython.p_int, counts=cython.p_double)
    cpdef object count(self, int top)
    cdef inline bint is_within(self, int state, Py_ssize_t begin) noexcept
    cdef inline bint set_aside(self, int state, int link, Py_ssize_t cycle_begin) except -1
    @cython.locals(end=Py_ssize_t, index=Py_ssize_t, state=int, link=int, links=cython.p_int, priority=double, size=int)
    cpdef int find_best(self, int top) except -1
    @cython.locals(links=cython.p_int, link=Py_ssize_t)
    cpdef int choose_best(self, int state) except -1
    @cython.locals(links=cython.p_int)
    cpdef tuple best_of(self, int state)
    @cython.locals(end=Py_ssize_t, index=Py_ssize_t)
    cpdef int sum_inside(self, int top) except -1
    @cython.locals(link=int, largest=double, total=double, term=double)
    cdef int sum_state(self, int state, Py_ssize_t cycle_begin) except -1
    cdef inline double given_weight(self, int word) except? 1
    cdef inline double through(self, int left, int right, int step) noexcept
    @cython.locals(size=Py_ssize_t, index=Py_ssize_t, scale=double, value=double, rounds=int, settled=bint, linear=bint)
    cdef int sum_cycle(self, Py_ssize_t begin, Py_ssize_t end) except -1
    @cython.locals(index=Py_ssize_t, row=Py_ssize_t, left=int, right=int, one=Py_ssize_t, other=Py_ssize_t,
                   weight=double, linear=bint, x=cython.p_double)
    cdef bint linearise(self, Py_ssize_t begin, Py_ssize_t size, double scale) except -1
    @cython.locals(weight=double)
    cpdef double share(self, int state, int left, int right, int step) noexcept
    @cython.locals(expected=Floats, by_rule=Floats, index=Py_ssize_t, begin=Py_ssize_t, state=int, link=int, child=int,
                   side=int, amount=double, links=cython.p_int, begins=dict)
    cpdef tuple outside(self, int top)
    @cython.locals(row=Py_ssize_t, state=int, link=int, child=int, side=int, amount=double, links=cython.p_int, converges=bint)
    cdef int outside_round_cycle(self, Floats expected, Py_ssize_t begin, Py_ssize_t end) except -1
