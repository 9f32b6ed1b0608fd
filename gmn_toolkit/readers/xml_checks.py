"""Checks on XML before the RDF parser sees it, since that accepts files that were cut short."""

import re
from xml.parsers import expat

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.size_limits import MAX_NESTING, MAX_XML_ENTITY_LENGTH, too_deep


def check_xml(text: str, name: str) -> set[str]:
    """Check XML, and return the namespaces to which it binds ``gmn:``.

    Raise ``GmnError`` if it is malformed, nests too deeply, or has an external or huge entity.
    """
    parser = expat.ParserCreate(namespace_separator=" ")
    bindings: set[str] = set()
    lengths: dict[str, int] = {}
    depth = 0

    def refuse(cause: str) -> GmnError:
        return GmnError(f"{name}, line {parser.CurrentLineNumber}: {cause}.")

    def declare_entity(entity: str, _is_parameter: bool, value: str | None, *_: str | None) -> None:
        """Refuse an entity that is external, or too long once expanded."""
        if value is None:
            raise refuse(f"the entity {entity} points outside the file, and those are never read")
        inner = re.findall(r"&([^;&]+);", value)
        lengths[entity] = len(value) + sum(lengths.get(other, 0) for other in inner)
        if lengths[entity] > MAX_XML_ENTITY_LENGTH:
            raise refuse(
                f"the entity {entity} is over the limit of {MAX_XML_ENTITY_LENGTH} characters"
            )

    def declare_prefix(prefix: str | None, address: str | None) -> None:
        if prefix == "gmn" and address:
            bindings.add(address)

    def enter(*_: object) -> None:
        nonlocal depth
        depth += 1
        if depth > MAX_NESTING:
            raise too_deep(name, parser.CurrentLineNumber)

    def leave(_: str) -> None:
        nonlocal depth
        depth -= 1

    parser.EntityDeclHandler = declare_entity
    parser.StartNamespaceDeclHandler = declare_prefix
    parser.StartElementHandler = enter
    parser.EndElementHandler = leave
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        raise GmnError(f"{name}, line {error.lineno}: {expat.ErrorString(error.code)}.") from error
    return bindings
