"""The work behind ``gmn ontology``, for those who edit the ontology and the shapes.

Ontology and shape files come in. ``check/`` gives findings on them, ``diff/`` the changes between
two versions, ``reference/`` HTML pages, and ``export/`` forms for data entry. Start reading at
``check/checker.py``.
"""
