"""What the reports of several analyses have in common."""
