"""Drafts a new project's ``gmn.toml`` and mapping, for ``gmn init``.

The user's tables and Omeka S exports come in, and TOML files with marked guesses go out. Start with
``new_project.py``, which calls ``tables/`` and ``omeka/``.
"""
