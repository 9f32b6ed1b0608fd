"""Messages for syntax errors in RDF. The parser's own quote the text, which may be private."""

import re

from gmn_toolkit.rdf.namespaces import PREFIXES, TOOLKIT_PREFIXES
from gmn_toolkit.system.errors import GmnError

_BAD_ADDRESS = "An address (IRI) has a space or another character that it may not have"
_BAD_LANGUAGE = "A language code is not valid; write it like la, it or en-GB"
# The first that matches the parser's message counts. Those that quote the text do so at the start.
_CAUSES = {
    r"is not a valid predicate$": "A property should stand here. Is a comma, a semicolon or a "
    "quotation mark missing before it?",
    r"is not a valid (RDF )?subject( or graph name)?$": "A new record cannot begin here. "
    "Is a comma, a semicolon or a quotation mark missing before it?",
    r"is not a valid RDF object$": "A value should stand here. Text needs quotation marks",
    r"is not a valid rdf:\w+ value$": "An id is not a valid XML name",
    r"^A dot is expected": "A full stop, a semicolon or a comma is missing before this. Or a "
    "text has a quotation mark that needs a backslash",
    r"^Line jumps": "A text is not closed on its line. One of several lines needs three "
    "quotation marks at each end",
    r"^Unexpected end": "The file ends in the middle of a statement",
    r"^Unexpected (text|node)": "Text stands where only elements may",
    r"escape": "A backslash is followed by something that it cannot stand before",
    r"^error while parsing language|subtag|^A language code": _BAD_LANGUAGE,
    r"^Expecting a datatype": "A datatype should follow ^^",
    r"^(error while parsing IRI|Invalid IRI|Invalid character|No scheme)": _BAD_ADDRESS,
    r"^The (PREFIX|BASE)": "A declaration should read like @prefix ex: <https://example.org/> .",
    r"should end with a '\]'": "A closing ] is missing",
    r"graph block$": "A full stop or a closing } is missing",
    r"^XML namespaces are required": "An element has no namespace, so this is not RDF/XML",
}
_UNDECLARED = re.compile(r"The prefix (\S*): has not been declared$")
_POSITION = re.compile(r"^Parser error (at|between) line[^:]*: ")
_FROM_OMEKA = (
    " Omeka S wrote this file, and writes invalid RDF when an item has such a value. "
    "Download the site with “gmn fetch” instead, which reads it and names the item."
)


def syntax_error(error: SyntaxError, name: str, content: bytes, reached: int) -> GmnError:
    """Return an error that gives the file, line and cause in plain words, quoting no data.

    ``reached`` is the line that the parser was at, for an error that names none.
    """
    line, message = error.lineno or reached, _POSITION.sub("", error.msg)
    cause = next(
        (words for sign, words in _CAUSES.items() if re.search(sign, message)),
        "This is not valid RDF",
    )
    if undeclared := _UNDECLARED.match(message):
        is_shown = _is_safe_to_quote(undeclared[1], content, line)
        cause = (
            f"{f'The prefix {undeclared[1]}:' if is_shown else 'A prefix'} has not been declared"
        )
    text = cause if cause.endswith((".", "?")) else f"{cause}."
    if error.offset:
        text += f" See column {error.offset}."
    if cause in (_BAD_ADDRESS, _BAD_LANGUAGE) and b"omeka.org/s/vocabs/o#" in content:
        text += _FROM_OMEKA
    elif name.lower().endswith(".n3"):
        text += " Only N3 that is also Turtle can be read."
    return GmnError(f"{name}, line {line}: {text}")


def _is_safe_to_quote(prefix: str, content: bytes, line: int) -> bool:
    """Return whether an undeclared prefix is surely not a word of some text, so may be shown.

    After a stray quotation mark, a word of a note looks like a prefix.
    """
    *earlier, last = content.split(b"\n", line)[:line]
    before = last.partition(f"{prefix}:".encode())[0]
    return prefix in {*PREFIXES, *TOOLKIT_PREFIXES, "crm", ""} or not (
        re.search(b"[\"']", before) or re.search(b"\"\"\"|'''", b"".join(earlier))
    )
