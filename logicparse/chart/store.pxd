cimport cython
from logicparse.support.arrays cimport Index, Ints, Loan
from logicparse.compiler.transitions cimport Transitions
from logicparse.chart.layout cimport BUNDLE_SIZE, EPOCH, FIRST, LAST, LATE_START, LEFT, LINK_SIZE, MEMBER_SIZE, NEXT
from logicparse.chart.layout cimport GOALS, PHRASE, RIGHT, ROOM, ROW, ROW_BUNDLE, ROW_ENTRY_SIZE, RUN_SIZE, START
from logicparse.chart.layout cimport STARTS, STEP, STRETCH_SIZE, TARGETS
from logicparse.compiler.codes cimport NONE

cdef Py_ssize_t _FREE_SLOTS, _SLOTS_A_STATE

cdef class Store:
    cdef readonly Transitions transitions
    cdef readonly Ints key, start, end, extents, members, runs, targets, links, first_link
    cdef readonly bint keeps_runs
    cdef public int revision
    cdef readonly Loan loan
    cdef readonly dict word_weights
    cdef Index known, bundles
    cdef Ints row_of, unfiled, stretches
    cdef Py_ssize_t filed, row_width, row_slots
    cdef int bundle_count, next_state, extra_states
    cdef bint has_rows, is_filing

    @cython.final
    cdef int begin_column(self, int position) except -1
    @cython.final
    @cython.locals(state=Py_ssize_t)
    cdef int add_state(self, int key, int start, int end) except -1
    @cython.final
    @cython.locals(state=int)
    cdef int hashed_state(self, int key, int start, int end) except -1
    @cython.final
    @cython.locals(entry=Py_ssize_t)
    cdef inline Py_ssize_t row_entry(self, int key) except -1
    @cython.final
    @cython.locals(slot=int)
    cdef inline int slot_in_row(self, Py_ssize_t entry, int key, int start, int end) except -1
    @cython.final
    @cython.locals(slot=int)
    cdef int state_for(self, int key, int start, int end) except -1
    @cython.locals(state=int)
    cpdef int add_unfolded(self, int key, int start, int end) except -1
    @cython.locals(link=Py_ssize_t)
    cpdef int add_link(self, int state, int left, int right, int step) except -1
    @cython.locals(before=int)
    cpdef int drop_link(self, int state, int link) except -1
    @cython.final
    cdef int open_with(self, int key, int start, int end, int corner, int step) except -1
    @cython.final
    @cython.locals(entry=Py_ssize_t, member=Py_ssize_t, last=int, goals=int)
    cdef int extend_with(self, int key, int bundle, int first, int end, int phrase, int step) except -1
    @cython.final
    @cython.locals(run=Py_ssize_t, runs=cython.p_int)
    cdef inline int add_run(self, int goals, int phrase, int step, int targets) except -1
    @cython.final
    @cython.locals(stretch=Py_ssize_t)
    cdef inline int add_stretch(self, int first, int last) except 0
    @cython.final
    @cython.locals(goals=int)
    cdef inline int bound_of(self, Py_ssize_t run, int which) noexcept
    @cython.final
    @cython.locals(item=int, bundle=int, at=Py_ssize_t, size=Py_ssize_t, begin=Py_ssize_t, room=Py_ssize_t, index=Py_ssize_t,
                   extents=cython.p_int)
    cdef int join_bundle(self, int goal) except -1
    @cython.final
    @cython.locals(member=Py_ssize_t, index=Py_ssize_t)
    cdef int keep_goals(self, int bundle, Ints goals) except -1
    @cython.final
    @cython.locals(offset=Py_ssize_t)
    cdef inline int target_of(self, Py_ssize_t run, Py_ssize_t first, Py_ssize_t member) noexcept
    @cython.locals(run=Py_ssize_t, first=Py_ssize_t, member=Py_ssize_t, state=int, link=int, runs=cython.p_int, links=cython.p_int,
                   first_link=cython.p_int, unfiled=cython.p_int)
    cpdef int file_links(self) except -1
    @cython.final
    @cython.locals(size=Py_ssize_t, run=Py_ssize_t)
    cdef int make_room_for_links(self) except -1

    cpdef int state_count(self) noexcept
    cpdef bint is_phrase(self, int state) noexcept
    cpdef int label_of(self, int phrase) noexcept
    cpdef int item_of(self, int goal) noexcept
    cpdef int start_of(self, int state) noexcept
    cpdef int end_of(self, int state) noexcept
