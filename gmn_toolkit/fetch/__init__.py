"""The download of an Omeka S site, for ``gmn fetch``.

In come the site's address and perhaps an API key. Out goes one export file: a JSON array of a head
(context, templates, and whether everything was seen), then the resources.

Start with ``download`` in ``download.py``. ``client.py`` makes the requests, ``paging.py`` and
``id_list.py`` make sure that nothing is missed, and ``access.py`` finds how much the key sees.
"""
