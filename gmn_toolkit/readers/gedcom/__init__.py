"""Reads GEDCOM 5.5.1 and 7: persons, their families, and the sources that they cite."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import quote

from gmn_toolkit.model.reading import Reading
from gmn_toolkit.readers.gedcom.families import Families
from gmn_toolkit.readers.gedcom.lines import NOTES, Node, parse
from gmn_toolkit.readers.gedcom.persons import read_person
from gmn_toolkit.readers.gedcom.records import Records
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

_FRAME = ("HEAD", "TRLR")


def read_gedcom(
    file: InputFile, all_files: Sequence[InputFile], reading: Reading, options: ReadOptions
) -> None:
    nodes, restricted = parse(file.text(), file.name, reading)
    if not nodes:
        raise GmnError(f"{file.name} is empty.")
    if nodes[-1].tag != "TRLR":
        reading.flag("gedcom-cut-short", nodes[-1].line)
    if not options.include_internal:
        for node in nodes if any(each.tag == "HEAD" for each in restricted) else restricted:
            node.make_private()
    records = Records(nodes, f"gedcom/{_scope(file, all_files)}", reading, options)
    families = Families(nodes, records)
    for node in nodes:
        if node.tag == "INDI":
            read_person(node, records)
    families.read()
    _report_unplaced(nodes, reading)


def _scope(file: InputFile, all_files: Sequence[InputFile]) -> str:
    """The file's name, with as much of its path as tells it from the run's other files."""
    own = _names(file.path)
    others = [_names(other.path) for other in all_files if other.suffix == file.suffix]
    for length in range(1, len(own) + 1):
        if sum(other[-length:] == own[-length:] for other in others) == 1:
            return "/".join(quote(name, safe="", errors="replace") for name in own[-length:])
    return quote(file.path.name, safe="", errors="replace")


def _names(path: Path) -> list[str]:
    *folders, name = path.absolute().parts
    if name == "gedcom.ged" and folders[-1].lower().endswith(".gdz"):  # So it is called in each.
        name = folders.pop()
    return [*folders, Path(name.removesuffix(".gz")).stem]


def _report_unplaced(records: list[Node], reading: Reading) -> None:
    lines: dict[str, list[int]] = defaultdict(list)
    for tag, line in _unplaced([each for each in records if each.tag not in _FRAME], ""):
        lines[tag].append(line)
    for tag, found in lines.items():
        count = f"{len(found):,} times" if len(found) > 1 else "once"
        reading.flag("gedcom-tag-not-read", found[0], tag=tag, count=count)


def _unplaced(nodes: list[Node], above: str) -> Iterator[tuple[str, int]]:
    """What stands below a line with no place goes with it. Private things are not even counted."""
    for node in nodes:
        if node.is_private:
            continue
        if not node.is_taken:
            yield above + node.tag, node.line
        elif node.tag == "DEAT" and not node.children:
            yield f"{above}DEAT with no date", node.line
        elif node.children and node.tag not in NOTES:
            yield from _unplaced(node.children, f"{above}{node.tag}.")
