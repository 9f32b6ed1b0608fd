"""The reader of Omeka S exports, which keeps everything private out of the dataset.

In come the JSON objects of Omeka's API: items, item sets and media, together called resources. Out
go statements and findings (hits), added to the run's ``Reading``. An export looks like JSON-LD, but
a JSON-LD parser would publish the values marked ``"is_public": false``.

Start with ``OmekaReader`` in ``reader.py``. It works in two passes, because an item on page 1 may
link to an item that only page 9 shows to be private.

The first pass, ``OmekaReader.take``, reads each resource as it comes:

- ``detection.py`` recognises Omeka's JSON, and ``contexts.py`` turns its keys into IRIs.
- ``templates.py`` applies a mapping's ``[[template]]`` entries (``template_entries.py``).
- ``resources.py`` finds the resource's IRI, and withholds the resource if it is private.
- ``resource_fields.py`` adds a statement for each public value. ``value_terms.py`` makes the
  value's term, and ``nested_values.py`` takes a NestedDataType value apart.

The second pass, ``OmekaReader.finish``, runs once all input is read, and corrects the first.
``reconciliation.py`` leads it:

- ``addresses.py``, ``sites.py`` and ``identities.py`` find the addresses that name one resource.
- ``download_visibility.py`` tells whether the export may lack private data.
- ``private_addresses.py`` finds the links and texts that would give a private resource away.
- ``resource_copies.py`` chooses among several copies of a resource.
- ``rdf_exports.py`` brings Omeka's Turtle, N-Triples and RDF/XML under the same rules.

For example, item 7 names item 9 as its seller. The first pass adds that statement, and later
withholds item 9, which is private. The second pass lists every address of item 9 in
``Reading.private_addresses``, so that normalisation removes the link.

A "row" is a statement's index in the reading, unless it is called a table's row. A "site" is the
address before ``/api/``. A site is "partial" if its export may lack private resources.
"""
