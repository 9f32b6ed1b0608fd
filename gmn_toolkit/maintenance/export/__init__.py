"""Makes the files that editors need for data entry, for ``gmn ontology export``.

The ontology comes in. Omeka S vocabularies and templates and a blank workbook go out. Start with
``exporter.py``; ``forms.py`` decides which classes and fields they offer.
"""
