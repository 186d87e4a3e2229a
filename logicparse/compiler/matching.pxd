cimport cython
from logicparse.logic.terms cimport Term, is_frame, is_var, root_of
from logicparse.logic.unify cimport constraints_hold, unify_in_place

@cython.final
cdef class FlatMatch:
    cdef Term pattern, event

cpdef object takes(object pattern, object token, object rewrites)
