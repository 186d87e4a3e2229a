# Compiled, this file stands in for layout.py where weights/ reads the chart. A test holds the two alike.
cdef enum:
    LEFT = 0
    RIGHT = 1
    STEP = 2
    NEXT = 3
    MEMBER_SIZE = 2
    START = 1
    BUNDLE_SIZE = 4
    RUN_SIZE = 6
    FIRST = 0
    LAST = 1
    PHRASE = 3
    TARGETS = 4
    OF_BUNDLE = 5

cdef inline int left_of(int* links, Py_ssize_t link) noexcept:
    return links[link + LEFT]

cdef inline int right_of(int* links, Py_ssize_t link) noexcept:
    return links[link + RIGHT]

cdef inline int step_of(int* links, Py_ssize_t link) noexcept:
    return links[link + STEP]

cdef inline int next_of(int* links, Py_ssize_t link) noexcept:
    return links[link + NEXT]

cdef inline int first_member(int* runs, Py_ssize_t run) noexcept:
    return runs[run + FIRST]

cdef inline int last_member(int* runs, Py_ssize_t run) noexcept:
    return runs[run + LAST]

cdef inline int run_step(int* runs, Py_ssize_t run) noexcept:
    return runs[run + STEP]

cdef inline int run_phrase(int* runs, Py_ssize_t run) noexcept:
    return runs[run + PHRASE]

cdef inline int run_row(int* runs, Py_ssize_t run) noexcept:
    return runs[run + TARGETS]

cdef inline int run_bundle(int* runs, Py_ssize_t run) noexcept:
    return runs[run + OF_BUNDLE]

cdef inline int bundle_first(int* extents, Py_ssize_t bundle) noexcept:
    return extents[BUNDLE_SIZE * bundle + FIRST]

cdef inline int bundle_last(int* extents, Py_ssize_t bundle) noexcept:
    return extents[BUNDLE_SIZE * bundle + LAST]

cdef inline int member_start(int* members, Py_ssize_t member) noexcept:
    return members[member + START]

cdef inline int member_goal(int* members, Py_ssize_t member) noexcept:
    return members[member]
