"""Turns what was read into one dataset with one spelling for each thing, and nothing private."""
