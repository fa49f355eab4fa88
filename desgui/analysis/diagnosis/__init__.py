"""Questions about a plant under a given observer, and about fixed sets of sensors."""
