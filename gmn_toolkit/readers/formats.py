"""Which files are input, and what format each has."""

import re
from collections.abc import Sequence
from pathlib import Path

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile, format_suffix

FORMATS = {
    ".ttl": "turtle",
    ".turtle": "turtle",
    ".nt": "ntriples",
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
}
_OPENINGS = {
    "json": re.compile(r"\s*(\{|\[\s*[{\]])"),
    "rdfxml": re.compile(r"\s*<(\?xml|rdf:RDF|!)"),
    "csv": re.compile(r"""\s*(?![#@<])(.*[,;\t])?["' ]*(o:)?(id|class)["' ]*[,;\t]""", re.I),
}


def input_files(paths: Sequence[Path]) -> list[Path]:
    """The files themselves, and those of a known format in the folders; each only once."""
    files: dict[Path, Path] = {}
    for path in paths:
        for file in _files_in(path) if path.is_dir() else [path]:
            files.setdefault(file.resolve(), file)
    return list(files.values())


def format_of(file: InputFile, named: str | None) -> str:
    """The format that ``--from`` names, else the extension's, else what the content looks like."""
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


def _files_in(folder: Path) -> list[Path]:
    files = sorted(
        path
        for path in folder.rglob("*")
        # A saved Omeka context often has no extension.
        if (format_suffix(path) in FORMATS or path.name == "api-context")
        and path.is_file()
        # Hidden files, and the lock files of open workbooks.
        and not any(part.startswith((".", "~$")) for part in path.relative_to(folder).parts)
    )
    if not files:
        raise GmnError(f"The folder {folder} has no files of these kinds: {', '.join(FORMATS)}.")
    return files
