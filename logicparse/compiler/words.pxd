cimport cython
from logicparse.compiler.codes cimport ANY_WORD_SYMBOL
from logicparse.logic.terms cimport Term, is_frame

@cython.final
cdef class WordSymbols:
    cdef dict word_ids
    cdef tuple any_word
    cpdef tuple of(self, object token)
