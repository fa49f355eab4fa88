"""What every analysis builds on: the numbered system, graph helpers and the meter."""
