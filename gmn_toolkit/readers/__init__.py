"""The readers, which turn any number of files, folders and graphs into one ``Reading``.

In come paths and rdflib graphs. Out go statements with their file and line, what was withheld as
private, and the findings made while reading. Nothing here uses the network.

Start with ``read`` in ``all_inputs.py``. It lists the files (``file_selection.py``), finds each
one's format (``formats.py``), and calls ``rdf_syntax.py``, ``json_ld.py``, or the reader in
``omeka/``, ``tables/`` or ``gedcom/``.
"""
