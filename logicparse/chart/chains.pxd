cimport cython
from logicparse.chart cimport layout
from logicparse.support.arrays cimport Index, Ints
from logicparse.compiler.lookahead cimport Column
from logicparse.compiler.trie cimport Trie
from logicparse.chart.cells cimport Cells
from logicparse.chart.layout cimport BUNDLE, BUNDLE_SIZE, ENTRY_NEXT, FIRST, LAST, LEFT, MEMBER_SIZE, MOVE, NEXT
from logicparse.chart.layout cimport RIGHT, START
from logicparse.compiler.codes cimport NONE, PLAIN_STEP, SOMETIMES_EMPTY

cdef int _PHRASES_SEARCHED
cdef int LEG_SIZE, KEY, BEGIN, BY_STEP, PART, CELL_OF_LEG, LABEL, WAITING, STATE, ABOVE, TOP, LENGTH, GUARDS
cdef int BESIDE, UNFOLDED, UNDER
cdef int GUARD_SIZE, NODE, EMPTY, OTHERS

cdef class Chains(Cells):
    cdef readonly bint seeks_chains, has_chains
    cdef Ints group, emptiness, legs, guards, cell_legs
    cdef Index made
    cdef int shortest, unfolding

    @cython.final
    @cython.locals(label=int, leg=int, guard=int, end=int, top=int, state=int)
    cdef bint take_chain(self, int cell, int phrase, Column column) except -1
    @cython.final
    @cython.locals(leg=int)
    cdef int leg_from(self, int cell, int label) noexcept
    @cython.final
    @cython.locals(symbol=int)
    cdef int group_of(self, int label) noexcept
    @cython.final
    @cython.locals(entry=int, _=int)
    cdef int phrase_in(self, int cell, int label) noexcept
    @cython.final
    @cython.locals(cell=int, entry=int, found=int)
    cdef int empty_phrase(self, int symbol, int position) noexcept
    @cython.final
    @cython.locals(earlier=int, first=int, above=int, in_place=int, height=int, begin=int, length=int, leg=int)
    cdef int note_chain(self, int cell, int label) except -2
    @cython.final
    @cython.locals(wait=int, bundle=int, move=int, part=int, begin=int, member=int, group=int, item=int, finished=int,
                   tail=int, leg=int, legs=cython.p_int)
    cdef bint climb(self, int cell, int label, int end) except -1
    @cython.final
    @cython.locals(found=int, wait=int, move=int)
    cdef int only_wait(self, int cell, int label) noexcept
    @cython.final
    @cython.locals(trie=Trie, node=int)
    cdef bint must_read_on(self, int move) noexcept
    @cython.final
    @cython.locals(found=int, move=int, emptiness=int)
    cdef int empty_move(self, int item) noexcept
    @cython.final
    @cython.locals(legs=cython.p_int, state=int, empty=int, node=int, cell=int, wait=int, move=int)
    cdef int join(self, int leg, int above) except -1
    @cython.final
    @cython.locals(guard=int)
    cdef int guarded(self, int guards, int node, int empty) except -1
    @cython.final
    @cython.locals(link=int, left=int)
    cdef int unfold(self, int top) except -1
    @cython.final
    @cython.locals(end=int, leg=int, above=int, below=int, state=int, is_new=bint, left=int, right=int, legs=cython.p_int)
    cdef int unfold_link(self, int top, int link, bint again) except -1
    @cython.final
    @cython.locals(end=int, state=int)
    cdef int list_states_round(self, int top) except -1
    @cython.locals(state=int)
    cpdef int unfold_all(self) except -1
    @cython.locals(cell=int)
    cpdef list phrases_at(self, int symbol, int position)
