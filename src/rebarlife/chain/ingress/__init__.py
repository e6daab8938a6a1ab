"""The first link: when corrosion starts."""
