"""Score both sets of defaults against measurements, for docs/background/validation.md."""
