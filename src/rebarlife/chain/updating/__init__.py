"""From observations to the draws of a spot that has not been inspected."""
