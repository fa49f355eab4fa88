"""Bounds for systems in which many copies of one plant work in rounds: which copy is which need not be told."""
