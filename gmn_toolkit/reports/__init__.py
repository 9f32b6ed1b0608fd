"""Writes an outcome as a report. The file's extension chooses the format."""
