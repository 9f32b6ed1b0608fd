"""The reports: an ``Outcome`` comes in, and a file or the terminal's summary goes out.

Start with ``formats.py``, which chooses the format by the file's extension. Each format's module
has a function ``render``.
"""
