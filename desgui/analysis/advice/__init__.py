"""Why a plant is not diagnosable, and what would make it so."""
