"""``gmn network``: turns the ties between persons into nodes and edges.

In come the input files; out goes a ``Network``, which ``writers/`` saves as GEXF, GraphML or CSV.
Start with ``job.py``. ``builder.py`` makes the nodes and edges from ``model/ties.py``, and
``timeline.py`` dates them.
"""
