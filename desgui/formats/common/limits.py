"""What a file may ask of us. All are far above real use; they keep a damaged file from freezing the machine."""

MOST_BYTES = 500_000_000
MOST_STATES = 2_000_000
MOST_TRANSITIONS = 10_000_000
MOST_NESTING = 100
FARTHEST_POSITION = 1e9

TOO_DEEP = f"The file is nested more than {MOST_NESTING} levels deep, which is the limit."
TOO_MANY_STATES = f"The automaton has more than {MOST_STATES:,} states, which is the limit."
TOO_MANY_TRANSITIONS = f"The automaton has more than {MOST_TRANSITIONS:,} transitions, which is the limit."
