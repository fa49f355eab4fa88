"""Typing names, events and notes in place on the canvas."""
