cimport cython
from logicparse.logic.terms cimport Term, is_frame
from logicparse.chart.controller cimport Chart
from logicparse.chart.reading cimport Reading
from logicparse.compiler.lookahead cimport Column, TwinsGraph

cdef class LineReading(Reading):
    cdef readonly object line, options
    cdef readonly object offsets
    cdef readonly dict arcs
    cdef readonly object path, gaps
    cdef public object after_position, foresee, narrowed, tokens, searches
    cdef public dict negations
    cdef dict word_symbols
    cdef TwinsGraph twins

    cpdef tuple symbols(self, object arc)
    cpdef tuple symbols_of(self, object token)
    @cython.locals(chart=Chart)
    cpdef int complete(self, int position, bint begins) except -1
    @cython.locals(chart=Chart, tokens=list, last=Py_ssize_t, offset=Py_ssize_t, symbols=tuple, taken=tuple, column=Column,
                   position=int, symbol=int, label=int, prediction=bint, lookahead=bint, begins_anywhere=bint,
                   ends_anywhere=bint, has_open_gaps=bint)
    cpdef int read_path(self, object path, Py_ssize_t first, bint until_a_root) except -1
    cpdef object token_at(self, int position, int symbol)
    cpdef Column column(self, list arcs, bint may_end)
    @cython.locals(chart=Chart, position=int, source=int, symbol=int, word=int)
    cpdef int advance(self, object offset, Column column, object arriving, bint begins) except -1
    @cython.locals(arriving=dict, offsets=list, arcs=list, column=Column, everywhere=bint, begins_anywhere=bint,
                   ends_anywhere=bint, lookahead=bint)
    cpdef int read(self, object first=*, bint until_a_root=*) except -1
