"""Diagrams, charts and timelines as SVG, PDF and PNG."""
