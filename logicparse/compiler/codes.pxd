# Compiled, this file stands in for codes.py. A test holds the two alike.
# Each number is a compound literal: C folds it as a constant, yet lets the .py file's import assign to it.
cdef extern from *:
    int NONE "((int){-1})"
    int BEGINS "((int){1})"
    int PRECEDES "((int){2})"
    int NEVER_PRECEDES "((int){4})"
    int NO_ENDING "((int){-1})"
    int ANY_WORD_SYMBOL "((int){-1})"
    int NO_SYMBOL "((int){2147483647})"
    int OPENING "((int){-1})"
    int PLAIN_STEP "((int){0})"
    int ALWAYS_EMPTY "((int){1})"
    int MAYBE_EMPTY "((int){2})"
    int SOMETIMES_EMPTY "((int){3})"
