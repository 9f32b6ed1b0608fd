"""Tells the files that the toolkit wrote from those of its users.

Most carry a mark. The others, and all those of version 1.0, are known by their exact layout.
"""

import codecs
import hashlib
import re
from collections.abc import Iterable
from itertools import islice
from pathlib import PurePath

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import INTERNAL_MARK, Kind, Mark, mark_at_start, mark_beside
from gmn_toolkit.system.input_file import InputFile

_PREFIXES = b"gmn rdf rdfs skos cidoc xsd owl aat dcterms".split()
_TURTLE = re.compile(b"".join(rb"@prefix %s: <\S+> \.\r?\n" % name for name in _PREFIXES))
_TURTLE_LINE = re.compile(rb'(?:\t|(?=\S+ ))[^\s#@](?:[^;"]++|"(?:[^"\\]++|\\.)*+"|;(?! ))*+')
_NTRIPLES_LINE = re.compile(rb"\S+ (<\S+>) .+ \.\r?\n")
_RDF_XML = re.compile(
    rb'<\?xml [^>]*>\s*<rdf:RDF xmlns:dcterms="\S+" xmlns:aat="\S+" xmlns:cidoc="\S+" '
    rb'xmlns:gmn="[^>]* xmlns:its="\S+">\r?\n\t<'
)
_JSON_LD = re.compile(
    rb'\{\s+"@context": \{\s+(?:"\w+": "\S+",\s+)+"cidoc:P82a_begin_of_the_begin": \{\s+'
    rb'"@type": "xsd:date"\s+\},\s+"cidoc:P82b_end_of_the_end": \{\s+"@type": "xsd:date"\s+\}\s+\},'
)
_SHORTCUT = re.compile(rb'[\t<]gmn:P|[^ ]> gmn:P|"gmn:P\w+":')
_MINTED = re.compile(
    rb'/(?:appellation/\w+/|note/|event/\w+_)[0-9a-f]{8}[>"]|/timespan[>"]|_:m[0-9a-f]{24}\b'
)
_RECORD_NAME = re.compile(r"[a-z0-9-]*_([0-9a-f]{20})\.json")
_RECORD_ID = re.compile(rb'"id":\s*"([^"]*)"')
_OPENINGS: dict[Kind, tuple[bytes, ...]] = {
    "report": (
        rb'\{\s*"format_version": \d+,\s*"conforms": ',
        rb"(?:\xef\xbb\xbf)?severity,rule,record,record_class,[\w,]*,stage,status\r?\n",
        rb'\{"\$schema": [^{]*\{"tool": \{"driver": \{"name": "gmn-toolkit"',
        rb'<\?xml [^>]*>\s*<testsuites name="gmn ',
        rb"(?:@prefix [^\n]*\n)+_:report a sh:ValidationReport ;\r?\n\tsh:conforms ",
        rb"<!doctype html>.{0,9000}?<style>/\* Design tokens and base styles of every page",
        rb"## [^\n]*\n(?:[^\n]*\n){1,5}- \*\*Checked:\*\* [^\n]*\n- \*\*Found:\*\* ",
    ),
    "addresses": (rb"(?:\xef\xbb\xbf)?# gmn-toolkit register of addresses;",),
    "network": (
        rb"(?:\xef\xbb\xbf)?Id,Label,class,gender,categories,first_date,last_date\b",
        rb"(?:\xef\xbb\xbf)?Source,Target,Type,Id,Label,kind,",
    ),
    # Its first member is a context and no record, unlike that of any other JSON-LD without spaces.
    "export": (
        rb'\[\{"@context":\{(?:[^{}]|\{[^{}]*\})*+\}(?:\}(?:,\r?\n|\])|,"o-gmn:download":)',
    ),
    "generated": (
        rb"# (?:What a sale needs\. Gaps|The structure of names\.).*\n# Derived from the ontology",
        rb"<\S+/E10_Transfer_of_Custody> <\S+#subClassOf> <\S+/E7_Activity> \.\r?\n<\S+/E11_",
        rb"# Label: [^\n]*\n# Namespace URI: \S+\r?\n# Namespace prefix: ",
        rb'\{\s+"o:label": [^\n]*\n  "o:resource_class": \{\s+"vocabulary_namespace_uri": ',
        rb'\{\s+"o:label": [^\n]*\n  "o:lang": null,\r?\n  "o:terms": \[',
        rb'<!doctype html>.{0,900}?<link rel="stylesheet" href="(?:\.\./)?reference\.css">',
        rb"/\* Design tokens and base styles of every page",
        rb"// Narrows a page to the entries that hold all the words typed",
    ),
}


def own_mark(file: InputFile) -> Mark | None:
    """Return the mark of a file that the toolkit wrote, or None for a user's or unreadable file."""
    try:
        return evident_mark(file) or (Mark("output") if _is_unmarked_output(file) else None)
    except GmnError:
        return None


def evident_mark(file: InputFile) -> Mark | None:
    """Return the toolkit's mark if the file's opening or its hidden companion shows it, or None.

    This is quicker than ``own_mark``, but misses the RDF output of version 1.0, which has to be
    read to its end.
    """
    head = file.head()
    if head.startswith(b"PK\3\4"):  # A workbook's mark is the comment of its archive.
        return mark_at_start(b"#" + file.content()[-200:].rpartition(b"#")[2])
    if head.startswith(codecs.BOM_UTF16_LE):  # As PowerShell saves standard output.
        head = head.decode("utf-16", errors="ignore").encode()
    if is_linked_art_record(file.path, head):
        return Mark("output", INTERNAL_MARK.search(head) is not None)
    if mark := mark_at_start(head) or mark_beside(file.path):
        return mark
    for kind, openings in _OPENINGS.items():
        if any(re.match(opening, head, re.DOTALL) for opening in openings):
            return Mark(kind)
    return None


def is_linked_art_record(path: PurePath, head: bytes) -> bool:
    """Return whether the toolkit wrote this Linked Art file, which it names by its id's hash."""
    named = _RECORD_NAME.fullmatch(path.name)
    digests = (hashlib.sha256(address[1]).hexdigest() for address in _RECORD_ID.finditer(head))
    return named is not None and any(digest.startswith(named[1]) for digest in digests)


def _is_unmarked_output(file: InputFile) -> bool:
    """Return whether the file has, throughout, the layout of RDF output that has no mark.

    People start files of their own from a copy of the output, so the opening is not enough.
    """
    head = file.head()
    if _TURTLE.match(head):
        with file.unpacked() as lines:
            if not all(map(_TURTLE_LINE.fullmatch, islice(lines, len(_PREFIXES), None))):
                return False
    elif _NTRIPLES_LINE.match(head):
        # It has no heading to go by, but few programs sort it by property.
        with file.unpacked() as lines:
            return _is_sorted_by_property(lines) and file.holds(_MINTED)
    elif not (_RDF_XML.match(head) or _JSON_LD.match(head)):
        return False
    # --force leaves shortcuts in the output, but beside the nodes that were minted for others.
    return file.holds(_MINTED) or not file.holds(_SHORTCUT)


def _is_sorted_by_property(lines: Iterable[bytes]) -> bool:
    """Return whether all the lines are N-Triples, in the order of their predicates."""
    last = b""
    for line in lines:
        if not (parts := _NTRIPLES_LINE.fullmatch(line)) or parts[1] < last:
            return False
        last = parts[1]
    return True
