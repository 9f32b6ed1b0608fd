"""Puts hits into words: which record, where it was entered, what is wrong, how to mend it."""
