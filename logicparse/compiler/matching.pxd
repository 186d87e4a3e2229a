cimport cython
from logicparse.logic.terms cimport Term, is_frame, is_var, root_of
from logicparse.logic.unify cimport constraints_hold, eq, unify_in_place

cdef dict _places

@cython.final
cdef class FlatMatch:
    cdef Term pattern, event
    @cython.locals(places=list, index=Py_ssize_t, place=Py_ssize_t)
    cdef bint extend(self, dict state) except -1

@cython.locals(frame=Term, event=Term)
cpdef object takes(object pattern, object token, object rewrites)
