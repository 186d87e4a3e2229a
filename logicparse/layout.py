"""The numbers that the compiled modules share. Each declares those that it uses as C ints, in its .pxd file."""

NONE = -1

# A column's flags for a category: it can begin with the lookahead; the lookahead can come after it.
BEGINS, PRECEDES = 1, 2
NO_ENDING = -1  # in place of the start category: the input cannot end here

NO_SYMBOL = 2**31 - 1  # what the move to a root, or over a pair of braces, takes
OPENING = -1  # in place of a label: the start of a category's rules
# Step 0 leads on without ending a rule, and step r + 1 ends rule r. Neither records a solution.
PLAIN_STEP = 0

# A link and a wait are four ints each, and are known by the offset of the first.
LEFT, RIGHT, STEP, NEXT = 0, 1, 2, 3
BUNDLE, MOVE, CELL = 0, 1, 2
# A bundle is four ints: where its members begin and end, where its room ends, and the set of their starts.
FIRST, LAST, ROOM, STARTS = 0, 1, 2, 3
# A run is five: FIRST, LAST, STEP, its phrase, and where its targets are.
PHRASE, TARGETS = 3, 4

# The tasks of a plan: a phrase's runs; a word; the links of a unit cycle; the end of a column.
RUNS, GIVEN, CYCLE, COLUMN = 0, 1, 2, 3
