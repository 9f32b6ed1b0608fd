"""The reference to the vocabulary and the rules, as HTML pages that work offline.

In comes an ontology, and out goes the content of each file. Start with ``reference_files`` in
``pages.py``, which fills the Jinja files in ``templates/``. ``catalogue.py`` lists the terms, and
``examples.py`` and ``diagram.py`` show how each shortcut expands.
"""
