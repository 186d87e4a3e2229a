cimport cython
from logicparse.compiler.words cimport WordSymbols
from logicparse.chart.controller cimport Chart
from logicparse.chart.reading cimport Reading
from logicparse.compiler.lookahead cimport Column, TwinsGraph
from logicparse.compiler.codes cimport NO_ENDING, NONE
from logicparse.support.arrays cimport Ints

cdef Py_ssize_t _STATES_A_TOKEN

cdef class LineReading(Reading):
    cdef readonly object line, options
    cdef readonly Ints offsets
    cdef bint predicts, looks_ahead, begins_anywhere, ends_anywhere
    cdef object open_at
    cdef readonly dict arcs
    cdef readonly object path, gaps
    cdef public object after_position, foresee, narrowed, tokens, searches
    cdef public dict negations
    cdef WordSymbols word_symbols
    cdef TwinsGraph twins

    cpdef tuple symbols(self, object arc)
    @cython.locals(chart=Chart)
    cpdef int complete(self, int position, bint begins) except -1
    @cython.locals(chart=Chart, tokens=list, last=Py_ssize_t, offset=Py_ssize_t, symbols=tuple, taken=tuple, column=Column,
                   position=int, symbol=int, label=int, open_at=Py_ssize_t, has_open_gaps=bint)
    cpdef int read_path(self, object path, Py_ssize_t first, bint until_a_root) except -1
    cpdef object token_at(self, int position, int symbol)
    cpdef Column column(self, list arcs, bint may_end)
    @cython.locals(chart=Chart, position=int, source=int, symbol=int, word=int)
    cpdef int advance(self, object offset, Column column, object arriving, bint begins) except -1
    @cython.locals(arriving=dict, offsets=list, arcs=list, column=Column, everywhere=bint)
    cpdef int read(self, object first=*, bint until_a_root=*) except -1
    @cython.locals(root=int)
    cpdef list roots(self, int offset)
