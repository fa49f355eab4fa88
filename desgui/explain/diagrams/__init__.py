"""Computed automata as diagrams."""
