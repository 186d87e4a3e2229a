cimport cython
from logicparse.compiler.lookahead cimport Column
from logicparse.support.arrays cimport Floats, Index, Ints
from logicparse.compiler.details cimport Detail
from logicparse.compiler.matching cimport takes
from logicparse.compiler.sizes cimport bytes_of
from logicparse.compiler.trie cimport Trie
from logicparse.logic.terms cimport Term, is_var, make
from logicparse.logic.unify cimport eq, freeze, rebuild, thaw, walk
from logicparse.compiler.codes cimport NONE, NO_SYMBOL, OPENING, PLAIN_STEP

cdef Detail _PLAIN
cdef int _MASKED_ARGUMENTS, _ENTRY_BYTES, _WORK_OF_A_BINDING

@cython.final
cdef class Transitions:
    cdef readonly object program
    cdef public object clock
    cdef public bint quiet, optimistic
    cdef readonly bint is_plain, has_empty, has_schedule
    cdef readonly Trie trie
    cdef readonly int static_items
    cdef readonly Ints nullable, base, label_symbol, primitive, row_of
    cdef readonly Ints step_target, step_rule, step_next, move_masks, label_masks
    cdef readonly Floats step_weight, step_priority
    cdef Index outcomes
    cdef readonly list terms, solutions, spare
    cdef int row_epoch
    cdef readonly dict bindings, literals, openings
    cdef dict details, items, labels, calls, codes, lineage
    cdef public long long work
    cdef public int positions
    cdef readonly double bytes
    cdef int new_calls, way_on, step_on, way_up, step_up
    cdef object rewrites
    cdef Ints bare_labels, inherits
    cdef double most_depth, most_size, most_chart_size, most_work
    cdef long long largest_answer, goals_skipped

    cdef Detail detail_at(self, int node)
    @cython.locals(at=Py_ssize_t, of=Py_ssize_t)
    cdef bint clashes(self, int move, int label) noexcept
    cdef bint refuses(self, int move, int label) noexcept
    @cython.locals(step=int, node=int, category=int, is_long=bint, skipped=cython.longlong)
    cpdef int outcome(self, int move, int label, Column column=*) except -2
    @cython.locals(move=int, node=int, first=int)
    cpdef int word_move(self, int item, int symbol, int patterned) except -2
    @cython.locals(detail=Detail)
    cpdef object meeting(self, int node, object phrase)
    @cython.locals(state=dict, frozen=Term, live=tuple, index=Py_ssize_t)
    cpdef dict state_at(self, int item)
    @cython.locals(index=Py_ssize_t, code=int, codes=dict, compound=Term)
    cdef int add_masks(self, Ints masks, Py_ssize_t at, int category, object term, dict state) except -1
    @cython.locals(label=int)
    cpdef int label(self, int symbol, object term) except -1
    @cython.locals(item=int, child=int, move=int, symbol=int, detail=Detail, call=int)
    cdef int item_at(self, int node, int category, dict state) except -1
    @cython.locals(call=int, is_step=bint, lineage=tuple)
    cpdef int call(self, int category, object term, dict state, int opened_by=*) except -1
    @cython.locals(item=int)
    cdef int add_item(self, int node, int parent, int symbol, int category) except -1
    @cython.locals(step=int, target=int)
    cdef bint find_ways(self, int move, int label) noexcept
    cdef int add_entry(self, int symbol, object term, int category) except -1
    cpdef int bare_label(self, int symbol) except -2
    cpdef int reach(self, int position) noexcept
    @cython.locals(compound=Term, room=double)
    cdef int account(self, object term, int node) except -1
    @cython.locals(stack=list, found=dict, state=dict, solved=tuple, at=int, rule=int, detail=Detail)
    cdef dict settle(self, int node, int category, object states, object context, Column column)
    @cython.locals(pending=list, node=int)
    cdef bint leads_on(self, int test, Column column) except -1
    @cython.locals(first=int, step=int, rule=int)
    cdef int record(self, dict found) except -2

@cython.locals(numbers=Ints, number=int)
cdef Ints _numbers(int count, int first=*)
