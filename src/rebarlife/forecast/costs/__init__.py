"""What a life costs: its payments, and their mean over the draws."""
