"""Lower bounds for systems whose whole game is out of reach."""
