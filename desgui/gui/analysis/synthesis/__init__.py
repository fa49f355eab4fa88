"""The Synthesize page: the cheapest observer, and the game behind it."""
