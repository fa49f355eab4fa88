"""The Compare page: the cheapest fixed set, and cost against delay."""
