"""What inspections have found, from a case and from its tables."""
