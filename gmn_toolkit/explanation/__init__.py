"""The wording of findings: which record, where it was entered, what is wrong, how to mend it.

The raw hits of each stage come in, and sorted findings go out, one for each mistake. Start with
``explain`` in ``explainer.py``.
"""
