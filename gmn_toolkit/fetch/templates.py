"""A site's resource templates, with their terms named as in the template files that it exports."""

from typing import Any

from gmn_toolkit.fetch.client import Client
from gmn_toolkit.fetch.paging import NotOfferedError, resources
from gmn_toolkit.readers.omeka.detection import as_list


def templates(client: Client, context: dict[str, Any]) -> list[dict[str, Any]]:
    """Fetch the site's templates, and add the names of their properties and classes.

    The API refers to properties and classes by number alone.
    """
    found = list(resources(client, "resource_templates"))
    properties, classes = (
        _terms(client, kind, context) if found else {}
        for kind in ("properties", "resource_classes")
    )
    for template in found:
        for row in as_list(template.get("o:resource_template_property")):
            if isinstance(row, dict):
                row |= properties.get(_number(row.get("o:property")), {})
        if isinstance(resource_class := template.get("o:resource_class"), dict):
            resource_class |= classes.get(_number(resource_class), {})
    return found


def _terms(client: Client, kind: str, context: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Fetch the namespace, name and label of each property or class, by its number."""
    terms = {}
    try:
        for each in resources(client, kind):
            prefix, _, name = str(each.get("o:term")).partition(":")
            terms[_number(each)] = {
                "vocabulary_namespace_uri": context.get(prefix),
                "local_name": each.get("o:local_name") or name,
                "label": each.get("o:label"),
            }
    except NotOfferedError:
        pass  # The items' values name the properties that they use.
    return terms


def _number(reference: Any) -> str:
    """Return the ``o:id`` of a reference as text, or "" if it is no object."""
    return str(reference.get("o:id")) if isinstance(reference, dict) else ""
