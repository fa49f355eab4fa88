"""The terms that results use, explained for a newcomer."""

DELAY = "The delay is how many steps the plant may take after a fault, seen or not, before the fault is certain."
MEAN_COST = "Mean cost is what the sensors that are on cost per step in the long run, on the costliest run."
PEAK_COST = "Peak cost is the costliest set of sensors that is ever on at one time."
BOUND = "An observer is optimal when its cost meets the lower bound, which none can beat."
WINNING = "A node is winning if, from there, the observer can still detect every fault in time."
