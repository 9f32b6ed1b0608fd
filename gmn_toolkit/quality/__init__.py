"""Surveys the data beyond its errors: completeness, dates, ties, duplicates and possible fathers.

In comes a normalised dataset; out goes a ``Quality`` (``model/quality.py``) for the reports.
Nothing here fails a run or is published. Start with ``survey.py``.
"""
