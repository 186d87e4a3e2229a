"""The numbers with a meaning that the compiler gives to the chart."""

NONE = -1

# A column's flags for a category: it can begin with the lookahead; the lookahead can come after it; or cannot.
BEGINS, PRECEDES, NEVER_PRECEDES = 1, 2, 4
NO_ENDING = -1  # in place of the start category: the input cannot end here

ANY_WORD_SYMBOL = -1  # the word that a variable takes
NO_SYMBOL = 2**31 - 1  # what the move to a root, or over a pair of braces, takes
OPENING = -1  # in place of a label: the start of a category's rules
# Step 0 leads on without ending a rule, and step r + 1 ends rule r. Neither records a solution.
PLAIN_STEP = 0

# How a category is empty, if it can be: always; at any position, though it may take words; only where something holds.
ALWAYS_EMPTY, MAYBE_EMPTY, SOMETIMES_EMPTY = 1, 2, 3
