"""The safety game between the observer and the plant, and the most permissive observer."""
