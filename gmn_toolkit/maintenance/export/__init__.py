"""Makes the files for data entry and for OWL tools, for ``gmn ontology export``.

The ontology comes in. Omeka S vocabularies and templates, a blank workbook and one OWL file go out.
Start with ``exporter.py``; ``forms.py`` decides which classes and fields editors are offered.
"""
