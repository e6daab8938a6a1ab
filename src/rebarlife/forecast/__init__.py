"""What the analyses share: sampling lives, and results with their audit and wording."""
