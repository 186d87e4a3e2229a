cimport cython
from logicparse.support.arrays cimport Ints
from logicparse.chart.store cimport Store
from logicparse.chart.layout cimport BUNDLE_SIZE, FIRST, GOALS, LAST, LEFT, LINK_SIZE, MEMBER_SIZE, NEXT, PHRASE, RIGHT
from logicparse.chart.layout cimport RUN_SIZE, START, STEP, STRETCH_SIZE, TARGETS
from logicparse.compiler.codes cimport NONE

cdef Py_ssize_t _FREE_SLOTS, _SLOTS_A_STATE, _FEW_LINKS

cdef class Links(Store):
    cdef readonly Ints links, first_link
    cdef Ints unfiled
    cdef Py_ssize_t filed
    cdef bint is_filing

    @cython.final
    cdef int begin_column(self, int position) except -1
    @cython.locals(state=int)
    cpdef int add_unfolded(self, int key, int start, int end) except -1
    @cython.locals(link=Py_ssize_t)
    cpdef int add_link(self, int state, int left, int right, int step) except -1
    @cython.locals(before=int)
    cpdef int drop_link(self, int state, int link) except -1
    @cython.final
    @cython.locals(goals=int)
    cdef inline int bound_of(self, Py_ssize_t run, int which) noexcept
    @cython.final
    @cython.locals(offset=Py_ssize_t)
    cdef inline int target_of(self, Py_ssize_t run, Py_ssize_t first, Py_ssize_t member) noexcept
    @cython.locals(run=Py_ssize_t, first=Py_ssize_t, member=Py_ssize_t, state=int, link=int, runs=cython.p_int, links=cython.p_int,
                   first_link=cython.p_int, unfiled=cython.p_int, are_few=bint)
    cpdef int file_links(self) except -1
    @cython.final
    @cython.locals(size=Py_ssize_t, run=Py_ssize_t)
    cdef int make_room_for_links(self) except -1
