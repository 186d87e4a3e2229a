cimport cython
from logicparse.support cimport pointers
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Ints
from logicparse.chart.chains cimport Chains
from logicparse.compiler cimport nodes
from logicparse.compiler.transitions cimport Transitions
from logicparse.compiler.lookahead cimport Column
from logicparse.compiler.trie cimport Trie
from logicparse.chart.layout cimport ATTEMPT_SIZE, BUNDLE, CELL, DERIVES, ENTRY_NEXT, MOVE, NEXT, STEP
from logicparse.chart.layout cimport ROW_ENTRY_SIZE, RUN_SIZE, WAIT_SIZE
from logicparse.compiler.codes cimport BEGINS, NONE, OPENING, PLAIN_STEP

cdef double _BETWEEN_CHECKS

@cython.final
cdef class Chart(Chains):
    cdef readonly Ints bundle_waits
    cdef readonly list columns
    cdef readonly int words
    cdef public object ask
    cdef public bint asks_words
    cdef bint in_order
    cdef Trie trie
    cdef Column column
    cdef Ints records, primitive, has_phrases
    cdef int position, next_cell
    cdef public int resting, long_input
    cdef int skipping
    cdef long long next_check

    @cython.locals(before=int, state=int)
    cpdef int try_w(self, int label, int start, int end) except -2
    cpdef int try_each_w(self, object labels, int start, int end) except -1
    cdef inline int try_l(self, int item, int step, bint fits) noexcept
    cdef inline int try_d(self, int label, int step, bint fits) noexcept
    cdef inline int try_c(self, int bundle, int item, int step, bint fits) noexcept
    cdef inline int try_r(self, int bundle, int label, int step, bint fits) noexcept
    @cython.locals(at=Py_ssize_t, attempts=cython.p_int)
    cdef inline int attempt(self, int bundle, int key, int step, Py_ssize_t fits) noexcept
    @cython.locals(wanted=Py_ssize_t)
    cdef inline int leave_room(self) except -1
    @cython.locals(state=int)
    cdef int work_agenda(self) except -1
    cpdef int close(self) except -1
    @cython.locals(cell=int, wait=Py_ssize_t, start=int, is_chained=bint)
    cdef int take_phrase(self, int phrase) except -1
    @cython.locals(bundle=int, item=int, end=int, wait=int, after=Py_ssize_t, keys=cython.p_int, ends=cython.p_int)
    cdef int take_goals(self, int goal) except -1
    @cython.locals(move=int, fan=Py_ssize_t, at=Py_ssize_t, category=int, call=int, index=Py_ssize_t, symbol=int, column=Column, nullable=Ints,
                   has_empty=bint, fans=cython.p_int, flags=cython.p_uchar)
    cdef int await_moves(self, int bundle, int item, int position) except -1
    @cython.locals(move=int, patterned=int)
    cdef int await_word(self, int bundle, int item, int symbol, int position) except -1
    @cython.locals(cell=int, wait=int)
    cdef inline int await_move(self, int bundle, int move, int symbol, int position) except -1
    @cython.locals(entry=int, cell=int, phrase=int)
    cdef inline int meet_old_phrases(self, int wait) except -1
    @cython.locals(allowed=int, step=int, category=int, goes_on=bint, may_end=bint, records=cython.p_int)
    cdef inline int meet(self, int bundle, Py_ssize_t move, int phrase) except -1
    @cython.locals(step=int)
    cdef int meet_label(self, int bundle, int move, int label) except -1
    @cython.locals(target=int, fits=bint)
    cdef int take_step(self, int bundle, int step) except -1
    @cython.locals(is_repeatable=bint)
    cpdef int open_input(self, int symbol) except -1
    @cython.locals(symbol=int, position=int, root=int, rule=int, step=int, target=int, label=int, end=int)
    cdef int open_rules(self, int cell) except -1
    cpdef int add_position(self, Column column) except -1
    cdef inline int look(self, int position) except -1
    @cython.locals(verdict=int)
    cdef inline int allowed(self, Py_ssize_t node) noexcept
    @cython.locals(state=int, root=int)
    cpdef int gather(self, object roots) except -1
    cpdef int states_skipped(self, int state) noexcept
    @cython.locals(ints=Py_ssize_t)
    cpdef int check_limits(self) except -1
