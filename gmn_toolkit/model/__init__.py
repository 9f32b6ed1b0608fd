"""The data that passes between the stages of a run.

Readers fill a ``Reading``, normalisation turns it into a ``Dataset``, and expansion gives an
``Expansion``. Any stage may report a ``Hit``, which is put into words as a ``Finding``. The
``Outcome`` holds all that the reports need. The ``Ontology``, the rules and the project's
``Config`` are loaded here too, since most stages consult them.

Start with ``dataset.py``, then read ``ontology.py`` and ``findings.py``.
"""
