cimport cython
from logicparse.support cimport pointers
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Ints
from logicparse.chart.chains cimport Chains
from logicparse.compiler cimport nodes
from logicparse.compiler.transitions cimport Transitions
from logicparse.compiler.lookahead cimport Column
from logicparse.compiler.trie cimport Trie
from logicparse.chart.layout cimport BUNDLE, BUNDLE_SIZE, CELL, ENTRY_NEXT, FIRST, LAST, MEMBER_SIZE, MOVE, NEXT
from logicparse.chart.layout cimport ROW_ENTRY_SIZE, WAIT_SIZE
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
    cdef inline int try_l(self, int item, int start, int corner, int step) except -1
    cdef inline int try_d(self, int label, int start, int corner, int step) except -1
    cdef inline int try_c(self, int item, int bundle, int first, int phrase, int step) except -1
    cdef inline int try_r(self, int label, int bundle, int first, int phrase, int step) except -1
    @cython.locals(state=int)
    cdef int work_agenda(self) except -1
    cpdef int close(self) except -1
    @cython.locals(cell=int, wait=int, bundle=int, start=int, first=int, is_chained=bint)
    cdef int take_phrase(self, int phrase) except -1
    @cython.locals(bundle=int, end=int, wait=int)
    cdef int take_goal(self, int goal) except -1
    @cython.locals(move=int, fan=int, at=int, category=int, call=int, index=Py_ssize_t, symbol=int, column=Column, nullable=Ints,
                   has_empty=bint)
    cdef int await_moves(self, int bundle, int item, int position) except -1
    @cython.locals(move=int, patterned=int)
    cdef int await_word(self, int bundle, int item, int symbol, int position) except -1
    @cython.locals(cell=int, wait=int)
    cdef inline int await_move(self, int bundle, int move, int symbol, int position) except -1
    @cython.locals(entry=int, cell=int, phrase=int, bundle=int, newest=int)
    cdef inline int meet_old_phrases(self, int wait) except -1
    @cython.locals(allowed=int, step=int, category=int)
    cdef inline int meet(self, int bundle, int first, int start, int move, int phrase) except -1
    @cython.locals(step=int, label=int)
    cdef int meet_label(self, int bundle, int first, int start, int move, int phrase) except -1
    @cython.locals(target=int)
    cdef int take_step(self, int step, int bundle, int first, int start, int phrase) except -1
    @cython.locals(is_repeatable=bint)
    cpdef int open_input(self, int symbol) except -1
    @cython.locals(symbol=int, position=int, root=int, rule=int, step=int, target=int, label=int, end=int)
    cdef int open_rules(self, int cell) except -1
    cpdef int add_position(self, Column column) except -1
    cdef inline int look(self, int position) except -1
    @cython.locals(verdict=int)
    cdef inline int allowed(self, int node) noexcept
    @cython.locals(state=int, root=int)
    cpdef int gather(self, object roots) except -1
    cpdef int states_skipped(self, int state) noexcept
    @cython.locals(ints=Py_ssize_t)
    cpdef int check_limits(self) except -1
