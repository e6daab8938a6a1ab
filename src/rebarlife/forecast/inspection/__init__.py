"""What observations mean for any forecast."""
