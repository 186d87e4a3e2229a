cimport cython
from logicparse.support.arrays cimport Index, Ints, Loan
from logicparse.compiler.transitions cimport Transitions
from logicparse.chart.layout cimport ATTEMPT_SIZE, BUNDLE, BUNDLE_SIZE, DERIVES, EPOCH, FIRST, GOALS, LAST, LATE_START
from logicparse.chart.layout cimport MEMBER_SIZE, PHRASE, ROOM, ROW, ROW_BUNDLE, ROW_ENTRY_SIZE, RUN_SIZE, START, STARTS
from logicparse.chart.layout cimport STEP, STRETCH_SIZE, TARGETS
from logicparse.compiler.codes cimport NONE

cdef class Store:
    cdef readonly Transitions transitions
    cdef readonly Ints key, start, end, extents, members, runs, targets
    cdef readonly bint keeps_runs
    cdef public int revision
    cdef readonly Loan loan
    cdef readonly dict word_weights
    cdef Index known, bundles
    cdef Ints row_of, stretches, attempts
    cdef Py_ssize_t row_width, row_slots
    cdef int bundle_count, next_state, extra_states
    cdef bint has_rows

    @cython.final
    cdef inline int room_for_states(self, Py_ssize_t count) except -1
    @cython.final
    cdef int add_row(self, Py_ssize_t entry) except -1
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
    @cython.final
    @cython.locals(wanted=Py_ssize_t)
    cdef int make_runs(self, int phrase, int start, int end, bint is_late) except -1
    @cython.final
    @cython.locals(attempts=cython.p_int, at=Py_ssize_t, bundle=Py_ssize_t, key=int, place=int, member=Py_ssize_t)
    cdef inline int make_hashed_runs(self, int phrase, int start, int end, bint is_late) except -1
    @cython.final
    @cython.locals(attempts=cython.p_int, row_of=cython.p_int, extents=cython.p_int, at=Py_ssize_t, bundle=Py_ssize_t,
                   key=int, entry=Py_ssize_t, place=int)
    cdef int make_runs_in_rows(self, int phrase, int start, int end, bint is_late) except -1
    @cython.final
    cdef inline int last_of(self, Py_ssize_t bundle) noexcept
    @cython.final
    cdef inline int first_to_meet(self, Py_ssize_t bundle, bint is_late) noexcept
    @cython.final
    cdef inline int goals_of(self, Py_ssize_t bundle, bint is_late) except? -2147483647
    @cython.final
    @cython.locals(state=Py_ssize_t, row=Py_ssize_t, member=Py_ssize_t, start=int, held=int, keys=cython.p_int,
                   starts=cython.p_int, ends=cython.p_int, members=cython.p_int, targets=cython.p_int)
    cdef int fill_row(self, Py_ssize_t entry, int key, int first, int last, int end) except -1
    @cython.final
    @cython.locals(run=Py_ssize_t, runs=cython.p_int)
    cdef inline int add_run(self, int goals, int phrase, int step, int targets) noexcept
    @cython.final
    @cython.locals(stretch=Py_ssize_t)
    cdef inline int add_stretch(self, int first, int last) except 0
    @cython.final
    @cython.locals(item=int, bundle=int, at=Py_ssize_t, size=Py_ssize_t, begin=Py_ssize_t, room=Py_ssize_t, index=Py_ssize_t,
                   extents=cython.p_int, members=cython.p_int, added=Py_ssize_t, member=Py_ssize_t, state=Py_ssize_t,
                   start=int, starts=int)
    cdef int join_bundle(self, int goal, int after) except -1
    @cython.final
    @cython.locals(member=Py_ssize_t, index=Py_ssize_t)
    cdef int keep_goals(self, int bundle, Ints goals) except -1

    cpdef int state_count(self) noexcept
    cpdef bint is_phrase(self, int state) noexcept
    cpdef int label_of(self, int phrase) noexcept
    cpdef int item_of(self, int goal) noexcept
    cpdef int start_of(self, int state) noexcept
    cpdef int end_of(self, int state) noexcept
