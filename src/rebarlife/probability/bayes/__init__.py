"""Posteriors of what all the spots of an element share."""
