"""The entry to the GEDCOM reader: it reads each file, and reports the lines that were not read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.readers.gedcom.addresses import Addresses
from gmn_toolkit.readers.gedcom.families import Families
from gmn_toolkit.readers.gedcom.lines import NOTES, Node, parse
from gmn_toolkit.readers.gedcom.living import warn_if_alive
from gmn_toolkit.readers.gedcom.marks import apply_marks, suspected_meaning, tag_definitions
from gmn_toolkit.readers.gedcom.persons import read_person
from gmn_toolkit.readers.gedcom.statement_writer import StatementWriter
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

_FRAME = ("HEAD", "TRLR")


class TreeReader:
    """The reader of a run's GEDCOM files.

    Make it once the other input is read, since that may mark a tree's records as private.
    """

    def __init__(self, files: Sequence[InputFile], reading: Reading, options: ReadOptions) -> None:
        self._reading, self._options = reading, options
        self._addresses = Addresses(files, reading, options.base)

    def read(self, file: InputFile) -> None:
        """Add the file's persons, families and cited sources to the reading."""
        reading, options = self._reading, self._options
        nodes, damaged = parse(file.text(), file.name, reading)
        if not nodes:
            raise GmnError(f"{file.name} is empty.")
        if nodes[-1].tag != "TRLR":
            reading.flag("gedcom-cut-short", nodes[-1].line)
        addresses = self._addresses.assign(file, nodes)
        marked_elsewhere = self._addresses.marked_private(file, addresses)
        apply_marks(nodes, damaged + marked_elsewhere, include_internal=options.include_internal)
        writer = StatementWriter(nodes, addresses, reading, options)
        families = Families(nodes, writer)
        for node in nodes:
            if node.tag == "INDI":
                read_person(node, writer)
                warn_if_alive(node, families, writer)
        families.read()
        _report_unread_lines(nodes, writer)


def _report_unread_lines(nodes: list[Node], writer: StatementWriter) -> None:
    """Count the tags that were not read, and point out those that may be marks."""
    reading, definitions = writer.reading, tag_definitions(nodes[0])
    lines: dict[str, list[int]] = defaultdict(list)
    for record in nodes:
        for tag, node in _unread_lines([record], "") if record.tag not in _FRAME else ():
            person = writer.term(record) if record.tag == "INDI" else None
            if node.is_rejected:
                reading.flag("gedcom-rejected", node.line, person, tag=tag)
            elif node is not record and (meaning := suspected_meaning(node, tag, definitions)):
                reading.flag("gedcom-tag-in-doubt", node.line, person, tag=tag, meaning=meaning)
            else:
                lines[tag].append(node.line)
    for tag, found in lines.items():
        count = f"{len(found):,} times" if len(found) > 1 else "once"
        reading.flag("gedcom-tag-not-read", found[0], tag=tag, count=count)


def _unread_lines(nodes: list[Node], above: str) -> Iterator[tuple[str, Node]]:
    """Yield each public line that was not read, with its tags, but not the lines below it."""
    for node in nodes:
        if node.is_private:
            continue
        if not node.is_read:
            yield above + node.tag, node
        elif node.tag == "DEAT" and not node.children and node.text.upper() in ("", "Y"):
            yield f"{above}DEAT with no date", node
        elif node.children and node.tag not in NOTES:
            yield from _unread_lines(node.children, f"{above}{node.tag}.")
