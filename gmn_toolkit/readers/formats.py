"""The input formats, and the recognition of a file's format."""

import re
from xml.parsers import expat

from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

FORMATS = {
    ".ttl": "turtle",
    ".turtle": "turtle",
    ".nt": "ntriples",
    ".n3": "turtle",
    ".trig": "trig",
    ".nq": "nquads",
    ".nquads": "nquads",
    ".rdf": "rdfxml",
    ".xml": "rdfxml",
    ".owl": "rdfxml",
    ".jsonld": "json",
    ".json": "json",
    ".csv": "csv",
    ".tsv": "tsv",
    ".xlsx": "xlsx",
    ".xlsm": "xlsx",
    ".xls": "xlsx",
    ".ods": "ods",
    ".ged": "gedcom",
    ".gedcom": "gedcom",
}
_OWL_XML = re.compile(rb"<Ontology\s")
_OPENINGS = {
    "gedcom": re.compile(r"\s*0 +HEAD\b"),
    "json": re.compile(r"\s*(\{|\[\s*[{\]])"),
    "rdfxml": re.compile(r"\s*<(\?xml|rdf:RDF|!)"),
    "csv": re.compile(r"""\s*(?![#@<])(.*[,;\t])?["' ]*(o:)?(id|class)["' ]*[,;\t]""", re.I),
}


def format_of(file: InputFile, named: str | None) -> str:
    """Return a file's format: the one ``named`` by ``--from``, else by extension or content."""
    if named:
        name = FORMATS.get(f".{named.lower().replace('-', '')}", named.lower())
        if name not in FORMATS.values():
            raise GmnError(f"--from must be one of: {', '.join(sorted(set(FORMATS.values())))}.")
        return name
    head = file.head()
    if file.suffix in FORMATS:
        return FORMATS[file.suffix]
    if file.suffix:
        raise GmnError(
            f"{file.name}: the extension {file.suffix} names no format that can be read. "
            f"Use one of {', '.join(FORMATS)}, or name the format with --from."
        )
    if head.startswith(b"PK\x03\x04"):
        return "xlsx"
    with file.utf8() as stream:
        start = stream.read(4096).decode(errors="ignore")
    return next((name for name, opening in _OPENINGS.items() if opening.match(start)), "turtle")


def is_other_xml(file: InputFile) -> bool:
    """Return whether the file is XML but not RDF/XML, such as a TEI edition or OWL/XML."""
    parser = expat.ParserCreate(namespace_separator=" ")
    declared: list[str] = []

    def stop(*_: object) -> None:
        raise StopIteration

    parser.StartNamespaceDeclHandler = lambda _, address: declared.append(address or "")
    parser.StartElementHandler = stop
    try:
        parser.Parse(file.head())
    except StopIteration:
        return RDF.address not in declared or _OWL_XML.search(file.head(), 0, 2000) is not None
    except (expat.ExpatError, LookupError, ValueError):
        pass  # The reader will say what is wrong with it.
    return False
