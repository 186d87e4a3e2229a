cimport cython
from logicparse.compiler.codes cimport NONE, OPENING, PLAIN_STEP
from logicparse.compiler.details cimport Detail
from logicparse.compiler.lookahead cimport Column
from logicparse.compiler.matching cimport takes
from logicparse.compiler.numbering cimport Numbering
from logicparse.logic.terms cimport Term
from logicparse.logic.unify cimport eq, freeze, thaw
from logicparse.support cimport collector
from logicparse.support.arrays cimport Floats, Index, Ints

@cython.final
cdef class Transitions(Numbering):
    cdef public bint quiet
    cdef readonly bint is_plain, has_empty, has_schedule
    cdef readonly Ints nullable, row_of
    cdef readonly Ints step_target, step_rule, step_next
    cdef readonly Floats step_weight, step_priority
    cdef Index outcomes
    cdef readonly list solutions, spare
    cdef int row_epoch
    cdef readonly dict literals, openings
    cdef int way_on, step_on, way_up, step_up
    cdef object rewrites
    cdef long long goals_skipped

    cdef bint refuses(self, int move, int label) noexcept
    @cython.locals(step=int, node=int, category=int, is_long=bint, skipped=cython.longlong)
    cpdef int outcome(self, int move, int label, Column column=*) except -2
    @cython.locals(step=int, target=int)
    cdef bint find_ways(self, int move, int label) noexcept
    @cython.locals(detail=Detail)
    cpdef object meeting(self, int node, object phrase)
    @cython.locals(stack=list, found=dict, state=dict, solved=tuple, at=int, rule=int, detail=Detail)
    cdef dict settle(self, int node, int category, object states, object context, Column column)
    @cython.locals(pending=list, node=int)
    cdef bint leads_on(self, int test, Column column) except -1
    @cython.locals(first=int, step=int, rule=int, solved=tuple)
    cdef int record(self, dict found) except -2
