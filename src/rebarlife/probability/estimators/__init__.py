"""Failure probabilities and sensitivities of any limit state."""
