"""Damage that grows with time, and renewal."""
