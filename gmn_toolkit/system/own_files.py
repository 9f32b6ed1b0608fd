"""Tells the files that the toolkit wrote from those of its users.

Most carry a mark. The others, and all those of version 1.0, are known by their exact layout.
"""

import codecs
import hashlib
import re
from collections.abc import Iterable
from pathlib import PurePath

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.marks import INTERNAL_MARK, Kind, Mark, mark_at_start, mark_beside

_PREFIXES = b"gmn rdf rdfs skos cidoc xsd owl aat dcterms".split()
_TURTLE = re.compile(b"".join(rb"@prefix %s: <\S+> \.\r?\n" % name for name in _PREFIXES))
_TURTLE_LINE = re.compile(rb"\t?[^\s#@].* [;.]\r?\n")
_NTRIPLES_LINE = re.compile(rb"(\S+) (<\S+>) (.+) \.\r?\n")
_SHORTCUT = re.compile(rb"(?:\t|\S+ )(?:gmn:|<http://www.genoesemerchantnetworks.com/ontology#)")
_MINTED = re.compile(rb"/[0-9a-f]{8}>|_:[bm][0-9a-f]{16}")
_RECORD_NAME = re.compile(r"[a-z0-9-]*_([0-9a-f]{20})\.json")
_RECORD_ID = re.compile(rb'\n  "id": "([^"]*)"')
_OPENINGS: dict[Kind, tuple[bytes, ...]] = {
    "output": (
        rb'<\?xml [^>]*>\s*<rdf:RDF xmlns:dcterms="\S+" xmlns:aat="\S+" xmlns:cidoc="\S+" '
        rb'xmlns:gmn="[^>]* xmlns:its="\S+">\r?\n(?!.*\n\t\t<gmn:P)\t<',
        rb'\{\s+"@context": \{\s+(?:"\w+": "\S+",\s+)+"cidoc:P82a_begin_of_the_begin": \{\s+'
        rb'"@type": "xsd:date"\s+\},\s+"cidoc:P82b_end_of_the_end": \{\s+"@type": "xsd:date"\s+'
        rb'\}\s+\},(?!.*"gmn:P\w+":)',
    ),
    "report": (
        rb'\{\s*"format_version": \d+,\s*"conforms": ',
        rb"(?:\xef\xbb\xbf)?severity,rule,record,record_class,[\w,]*,stage,status\r?\n",
        rb'\{"\$schema": [^{]*\{"tool": \{"driver": \{"name": "gmn-toolkit"',
        rb'<\?xml [^>]*>\s*<testsuites name="gmn ',
        rb"(?:@prefix [^\n]*\n)+_:report a sh:ValidationReport ;\r?\n\tsh:conforms ",
        rb"<!doctype html>.{0,9000}?<style>/\* Design tokens and base styles of every page",
        rb"## [^\n]*\n(?:[^\n]*\n){1,5}- \*\*Checked:\*\* [^\n]*\n- \*\*Found:\*\* ",
    ),
    "network": (
        rb"(?:\xef\xbb\xbf)?Id,Label,class,gender,categories,first_date,last_date\b",
        rb"(?:\xef\xbb\xbf)?Source,Target,Type,Id,Label,kind,",
    ),
    "export": (rb'\[\{"@context":\{',),
    "generated": (
        rb"# (?:What a sale needs\. Gaps|The structure of names\.).*\n# Derived from the ontology",
        rb"<\S+/E10_Transfer_of_Custody> <\S+#subClassOf> <\S+/E7_Activity> \.\r?\n<\S+/E11_",
        rb"# Label: [^\n]*\n# Namespace URI: \S+\r?\n# Namespace prefix: ",
        rb'\{\s+"o:label": [^\n]*\n  "o:resource_class": \{\s+"vocabulary_namespace_uri": ',
        rb'<!doctype html>.{0,900}?<link rel="stylesheet" href="(?:\.\./)?reference\.css">',
        rb"/\* Design tokens and base styles of every page",
        rb"// Narrows a page to the entries that hold all the words typed",
    ),
}


def own_mark(file: InputFile) -> Mark | None:
    """None for a file of the user's, and for one that cannot be read."""
    try:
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
        return Mark("output") if _is_unmarked_output(file, head) else None
    except GmnError:
        return None


def is_linked_art_record(path: PurePath, head: bytes) -> bool:
    """Such a file is named by the hash of its id."""
    named = _RECORD_NAME.fullmatch(path.name)
    address = named and _RECORD_ID.search(head)
    return bool(named and address and hashlib.sha256(address[1]).hexdigest().startswith(named[1]))


def _is_unmarked_output(file: InputFile, head: bytes) -> bool:
    """Every line counts: people start their own files from a copy of the output."""
    is_turtle = _TURTLE.match(head)
    if not (is_turtle or _NTRIPLES_LINE.match(head)):
        return False
    with file.unpacked() as lines:
        if not is_turtle:
            return _is_expanded(lines, is_turtle=False)
        for _ in _PREFIXES:
            next(lines)
        return _is_expanded(lines, is_turtle=True)


def _is_expanded(lines: Iterable[bytes], *, is_turtle: bool) -> bool:
    """N-Triples has no heading to go by, but few programs sort it by property."""
    has_shortcuts = has_minted = has_parts = False
    last = b""
    for line in lines:
        if not (parts := (_TURTLE_LINE if is_turtle else _NTRIPLES_LINE).fullmatch(line)):
            return False
        if not is_turtle:
            if parts[2] < last:
                return False
            last = parts[2]
            has_parts = has_parts or parts[3].startswith(parts[1][:-1] + b"/")
        has_minted = has_minted or _MINTED.search(line) is not None
        has_shortcuts = has_shortcuts or _SHORTCUT.match(line) is not None
    # --force leaves shortcuts in the output, but beside the nodes that others gave.
    return has_minted or (not has_shortcuts and (is_turtle or has_parts))
