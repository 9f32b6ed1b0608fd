"""Errors, safe files, threads and progress. Knows nothing of the data."""
