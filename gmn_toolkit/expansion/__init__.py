"""Replaces shortcuts with the CRM paths that their recipes give. All else passes through.

A ``Dataset`` and the ``Ontology`` come in, and an ``Expansion`` with the CRM graph goes out. For
speed, statements are not expanded one by one: those of one shortcut are sorted into batches, and
each step of the recipe is taken for a whole batch, in parallel lists. In this package ``given`` is
always the input graph.

Start with ``expander.py``, then read ``interpreter.py``, which runs a recipe on one batch.
"""
