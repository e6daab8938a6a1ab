"""Score both sets of defaults against measurements, for the first part of docs/validation.md."""
