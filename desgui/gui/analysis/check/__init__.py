"""The Check page: questions about given sensors or a given observer."""
