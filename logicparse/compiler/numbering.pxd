cimport cython
from logicparse.compiler.accounts cimport Accounts
from logicparse.compiler.codes cimport NONE, NO_SYMBOL
from logicparse.compiler.details cimport Detail
from logicparse.logic.terms cimport Term, is_var, make
from logicparse.logic.unify cimport freeze, rebuild, thaw, walk
from logicparse.support cimport collector
from logicparse.support.arrays cimport Ints

cdef int _MASKED_ARGUMENTS

cdef class Numbering(Accounts):
    cdef public bint optimistic
    cdef readonly int static_items
    cdef readonly Ints base, label_symbol, primitive, move_masks, label_masks
    cdef readonly list terms
    cdef readonly dict bindings
    cdef dict details, items, labels, calls, codes, lineage
    cdef Ints bare_labels, inherits

    cpdef int call_of(self, int key) noexcept
    @cython.final
    cdef Detail detail_at(self, int node)
    @cython.locals(state=dict, frozen=Term, live=tuple, index=Py_ssize_t)
    cpdef dict state_at(self, int item)
    @cython.locals(label=int)
    cpdef int label(self, int symbol, object term) except -1
    cpdef int bare_label(self, int symbol) except -2
    @cython.final
    cdef int add_entry(self, int symbol, object term, int category) except -1
    @cython.locals(call=int, is_step=bint, lineage=tuple)
    cpdef int call(self, int category, object term, dict state, int opened_by=*) except -1
    @cython.locals(item=int, child=int, move=int, symbol=int, detail=Detail, call=int)
    cdef int item_at(self, int node, int category, dict state) except -1
    @cython.final
    @cython.locals(item=int)
    cdef int add_item(self, int node, int parent, int symbol, int category) except -1
    @cython.locals(move=int, node=int, first=int)
    cpdef int word_move(self, int item, int symbol, int patterned) except -2
    @cython.final
    @cython.locals(index=Py_ssize_t, code=int, codes=dict, compound=Term)
    cdef int add_masks(self, Ints masks, Py_ssize_t at, int category, object term, dict state) except -1
    @cython.locals(at=Py_ssize_t, of=Py_ssize_t)
    cdef bint clashes(self, int move, int label) noexcept
