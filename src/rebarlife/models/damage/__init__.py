"""What corrosion does once it has started."""
