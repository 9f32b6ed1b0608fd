"""The vocabulary that a run works with: the installed one, with a project's own files.

Paths of ontology files come in, and one ``Ontology`` goes out. Start with ``loading.py``.
"""
