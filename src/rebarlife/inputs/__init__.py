"""What users write: case files, their keys, quantities and units."""
