# Compiled, this file stands in for layout.py where weights/ reads the chart. A test holds the two alike.
cdef extern from *:
    int LINK_SIZE "((int){4})"
    int LEFT "((int){0})"
    int RIGHT "((int){1})"
    int STEP "((int){2})"
    int NEXT "((int){3})"
    int CELL_SIZE "((int){5})"
    int POSITION "((int){0})"
    int SYMBOL "((int){1})"
    int WAITS "((int){2})"
    int ENTRIES "((int){3})"
    int BEFORE "((int){4})"
    int WAIT_SIZE "((int){4})"
    int BUNDLE "((int){0})"
    int MOVE "((int){1})"
    int CELL "((int){2})"
    int ENTRY_SIZE "((int){2})"
    int ENTRY_NEXT "((int){1})"
    int MEMBER_SIZE "((int){2})"
    int START "((int){1})"
    int BUNDLE_SIZE "((int){4})"
    int FIRST "((int){0})"
    int LAST "((int){1})"
    int ROOM "((int){2})"
    int STARTS "((int){3})"
    int ATTEMPT_SIZE "((int){3})"
    int DERIVES "((int){1})"
    int RUN_SIZE "((int){4})"
    int STRETCH_SIZE "((int){2})"
    int GOALS "((int){0})"
    int PHRASE "((int){1})"
    int TARGETS "((int){3})"
    int ROW_ENTRY_SIZE "((int){4})"
    int EPOCH "((int){0})"
    int ROW "((int){1})"
    int ROW_BUNDLE "((int){2})"
    int LATE_START "((int){30})"
    int TASK_SIZE "((int){4})"
    int KIND "((int){0})"
    int SUBJECT "((int){1})"
    int BEGIN "((int){2})"
    int END "((int){3})"
    int STRIPS "((int){0})"
    int RUNS "((int){1})"
    int CYCLE "((int){2})"
    int COLUMN "((int){3})"
    int STRIP_SIZE "((int){3})"
    int LOWEST "((int){0})"
    int WIDTH "((int){1})"
    int SPOT "((int){2})"
    int NO_MEMBER "((int){-2})"

cdef inline int left_of(int* links, Py_ssize_t link) noexcept:
    return links[link + LEFT]

cdef inline int right_of(int* links, Py_ssize_t link) noexcept:
    return links[link + RIGHT]

cdef inline int step_of(int* links, Py_ssize_t link) noexcept:
    return links[link + STEP]

cdef inline int next_of(int* links, Py_ssize_t link) noexcept:
    return links[link + NEXT]

cdef inline int run_step(int* runs, Py_ssize_t run) noexcept:
    return runs[run + STEP]

cdef inline int run_phrase(int* runs, Py_ssize_t run) noexcept:
    return runs[run + PHRASE]

cdef inline int run_row(int* runs, Py_ssize_t run) noexcept:
    return runs[run + TARGETS]

cdef inline int run_bundle(int* runs, Py_ssize_t run) noexcept:
    return runs[run + GOALS]

cdef inline int bundle_first(int* extents, Py_ssize_t bundle) noexcept:
    return extents[BUNDLE_SIZE * bundle + FIRST]

cdef inline int bundle_last(int* extents, Py_ssize_t bundle) noexcept:
    return extents[BUNDLE_SIZE * bundle + LAST]

cdef inline int member_start(int* members, Py_ssize_t member) noexcept:
    return members[member + START]

cdef inline int member_goal(int* members, Py_ssize_t member) noexcept:
    return members[member]

cdef inline int cell_position(int* cells, Py_ssize_t cell) noexcept:
    return cells[CELL_SIZE * cell + POSITION]

cdef inline int cell_symbol(int* cells, Py_ssize_t cell) noexcept:
    return cells[CELL_SIZE * cell + SYMBOL]

cdef inline int newest_wait(int* cells, Py_ssize_t cell) noexcept:
    return cells[CELL_SIZE * cell + WAITS]

cdef inline int newest_entry(int* cells, Py_ssize_t cell) noexcept:
    return cells[CELL_SIZE * cell + ENTRIES]

cdef inline int cell_before(int* cells, Py_ssize_t cell) noexcept:
    return cells[CELL_SIZE * cell + BEFORE]

cdef inline int wait_bundle(int* waits, Py_ssize_t wait) noexcept:
    return waits[wait + BUNDLE]

cdef inline int wait_move(int* waits, Py_ssize_t wait) noexcept:
    return waits[wait + MOVE]

cdef inline int next_wait(int* waits, Py_ssize_t wait) noexcept:
    return waits[wait + NEXT]
