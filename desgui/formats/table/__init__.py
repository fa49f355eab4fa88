"""Tables of transitions, as CSV or TSV."""
