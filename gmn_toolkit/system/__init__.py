"""Files, errors, processes and progress. Nothing here knows about records or rules.

Paths come in, and decoded text goes out to the readers: start at ``input_file.py``. For writing,
``write_guard.py`` decides whether a file may be replaced, and ``atomic_files.py`` replaces it.
Every error that a user should see is a ``GmnError``.
"""
