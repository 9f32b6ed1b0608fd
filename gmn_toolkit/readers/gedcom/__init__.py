"""The reader of GEDCOM 5.5.1 and 7: persons, their families, and the sources that they cite.

In comes a family tree. Out go statements in shortcut properties, and findings, added to the run's
``Reading``. Start with ``TreeReader.read`` in ``trees.py``. It parses the lines (``lines.py``),
marks those that are private or rejected (``marks.py``), and then reads ``persons.py`` and
``families.py``, which both write through ``statement_writer.py``.
"""
