"""Validates a graph against SHACL shapes, and against the few rules that are written as code.

A graph, the ontology and the shapes come in. Hits go out, with the rules that were applied. Start
with ``validator.py``; ``engines.py`` decides which engine runs each shape.
"""
