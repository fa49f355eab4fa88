"""The files of other tools for discrete event systems."""
