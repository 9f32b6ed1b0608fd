"""Compares two published editions of a dataset, for ``gmn diff``.

Two files of CIDOC CRM come in, and the changes go out, by record and in words. The statements are
compared first. Only the records whose statements differ are turned back into shortcuts and worded.

Start with ``job.py``, then read ``record_changes.py``.
"""
