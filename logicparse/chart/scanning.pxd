cimport cython
from logicparse.chart.controller cimport Chart
from logicparse.chart.lines cimport LineReading
from logicparse.compiler.lookahead cimport Column
from logicparse.inputs.text.scanner cimport Scanner
from logicparse.support.arrays cimport Index, Ints
from logicparse.compiler.codes cimport NO_ENDING

cdef int ANY_TOKEN, UNTRIED

cdef class ScanReading(LineReading):
    cdef readonly object placement
    cdef object clock
    cdef str text
    cdef Scanner scanner
    cdef Ints symbol_of_terminal, starts, ends, terminals, candidates, taken
    cdef Index sets
    cdef list columns_by_set
    cdef dict negated

    @cython.locals(text=str, scanner=Scanner, column=Column, offset=int, position=int, end=int, stop=int,
                   is_stray=bint)
    cpdef int read(self, object first=*, bint until_a_root=*) except -1
    @cython.locals(candidates=Ints, found=int, index=int, at=int, column=Column)
    cdef Column column_of_candidates(self, bint may_end)
    @cython.locals(chart=Chart, index=int, terminal=int, label=int, symbol=int)
    cdef int arrive(self, int position, Column column, bint begins) except -1
    @cython.locals(candidates=Ints, taken=Ints, best=int, index=int, terminal=int, end=int, has_literal=bint,
                   takes_any=bint, is_literal=bint)
    cdef int choose(self, int offset, int position) except -1
    cdef object token_of(self, int terminal, int position)
    cpdef object token_at(self, int position, int symbol)
