cimport cython
from logicparse.compiler.codes cimport ANY_WORD_SYMBOL
from logicparse.logic.terms cimport root_of

@cython.final
cdef class WordSymbols:
    cdef dict word_ids
    cdef tuple any_word
    cpdef tuple of(self, object token)
