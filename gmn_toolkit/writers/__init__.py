"""Writes results to files. The same input always gives the same bytes.

An expanded graph goes out as Turtle, N-Triples, RDF/XML, JSON-LD or Linked Art; the dataset as a
workbook; a network as GEXF, GraphML or CSV; and the answer to a query as CSV, a workbook or JSON.

Start with ``formats.py`` for graphs. ``network.py`` and ``tables.py`` write the other two.
"""
