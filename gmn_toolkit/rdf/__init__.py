"""RDF terms, graphs and syntaxes, with no knowledge of the project's records.

Terms are plain strings in N-Triples syntax. Statements come in as Turtle or from other RDF
libraries, are held in a ``Graph``, and go out as N-Triples, Turtle or RDF/XML. Read ``terms.py``
first, then ``graph.py``.
"""
