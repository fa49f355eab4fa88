"""The games that give the cheapest observer, and the bounds that prove it so."""
