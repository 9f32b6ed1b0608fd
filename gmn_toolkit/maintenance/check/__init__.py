"""Checks the ontology, its recipes and the shapes for mistakes: ``gmn ontology check``.

The files come in as ``Sources`` (``source_files.py``), and an ``Outcome`` goes out, whose findings
each have a file and a line. The rules are declared in ``shapes/ontology/``. Start reading at
``checker.py``, which runs the other modules in order.
"""
