cimport cython
from logicparse.logic.terms cimport Term, make

@cython.locals(tokens=list, literals=set, shapes=dict, events=dict)
cpdef object line_of(object source, object vocabulary)
@cython.locals(values=list)
cdef Term _flat_event(dict given, str functor, list keys)
