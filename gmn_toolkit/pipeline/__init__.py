"""One run: the request, the order of the stages, and whether it passed.

Input files and ``Options`` come in. An ``Outcome`` goes out, and the data and reports are written.
Start with ``run_job`` in ``jobs.py``, and then read ``Pipeline.build`` in ``run.py``.
"""
