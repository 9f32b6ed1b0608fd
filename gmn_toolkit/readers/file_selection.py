"""The files that a run reads: those named, and the data among those in folders and zip files."""

import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from gmn_toolkit.model.findings import Hit, Severity, Source
from gmn_toolkit.rdf.terms import literal
from gmn_toolkit.readers.formats import FORMATS, is_other_xml
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.system.input_file import InputFile, format_suffix, printable_name
from gmn_toolkit.system.own_files import evident_mark, is_linked_art_record, own_mark

_ZIP = (".zip", ".gdz")
# Hidden files, the lock files of open workbooks, and what macOS adds to a zip file.
_HIDDEN = (".", "~$", "__MACOSX")
_OTHER_DATA = (
    *(".7z", ".bz2", ".rar", ".tar", ".tgz", ".xz", ".zst", ".fods", ".numbers", ".xlsb"),
    *(".accdb", ".mdb", ".sqlite", ".gramps", ".jsonl", ".ndjson", ".tab"),
)
_NAMED_IN_A_MESSAGE = 5


class Selection:
    """The input files that some paths stand for, with folders and zip files opened.

    ``files`` has each file once. ``hits`` report what might have been data but is left out.
    """

    def __init__(
        self,
        paths: Sequence[Path],
        *,
        passed_over: Iterable[str | os.PathLike[str]] = (),
        with_outputs: bool = False,
        include_internal: bool = False,
    ) -> None:
        """Find the files at these paths.

        Those in ``passed_over`` are skipped in silence unless they are named. ``with_outputs`` also
        takes gmn's own output from folders, for a run that checks output.
        """
        self.files: list[InputFile] = []
        self.hits: list[Hit] = []
        self.brought_in: list[str] = []
        """The zip files and family trees that are read unnamed: a backup, or someone's own kin."""
        self._with_outputs = with_outputs
        self._include_internal = include_internal
        self._own_files: list[str] = []
        self._repeats = 0
        self._named = {os.path.realpath(path) for path in paths}
        self._seen = {os.path.realpath(path) for path in passed_over} - self._named
        for path in paths:
            self._add_named(path)
        if self._own_files:
            self._report_own_files()

    def _add_named(self, path: Path) -> None:
        """Add a file, folder or zip file that the user named, unless it is a report or network."""
        if not self._visit_once(path):
            return
        file = InputFile(path)
        if os.path.isdir(path):  # noqa: PTH112
            self._add_found(path, self._walk(path))
        elif file.suffix in _ZIP:
            self._add_found(path, self._zip_members(file))
        elif (mark := evident_mark(file)) and mark.kind == "addresses":
            return  # As in *.csv.
        elif mark and mark.kind in ("report", "network"):
            self._own_files.append(file.name)  # Likewise, where one lists findings or ties.
        else:
            self.files.append(file)

    def _add_found(self, folder: Path, files: Iterable[InputFile]) -> None:
        """Add the data files among those found in a folder or zip file; raise if it is empty."""
        before = len(self.hits) + self._repeats
        found = list(files)
        if not found and len(self.hits) + self._repeats == before:
            raise GmnError(f"{folder} has no files of these kinds: {', '.join([*FORMATS, *_ZIP])}.")
        # Naming a folder of Linked Art is like naming an output file.
        with_outputs = self._with_outputs or all(
            file.path.parent.parent == folder and is_linked_art_record(file.path, file.head())
            for file in found
        )
        for file in found:
            if not self._is_data(own_mark(file), with_outputs):
                self._own_files.append(file.name)
            elif FORMATS.get(file.suffix) == "rdfxml" and is_other_xml(file):
                self._skip(file.path, "It is XML, but not RDF.")
            else:
                self.files.append(file)
                self._record_unnamed_file(file)

    def _record_unnamed_file(self, file: InputFile) -> None:
        """List in ``brought_in`` a family tree or a zip file that the user did not name."""
        archive = file.archive
        unasked = [archive] if archive and os.path.realpath(archive.path) not in self._named else []
        # A .gdz file is one tree, which its own name stands for.
        if FORMATS.get(file.suffix) == "gedcom" and not (archive and archive.suffix == ".gdz"):
            unasked.append(file)
        self.brought_in += [each.name for each in unasked if each.name not in self.brought_in]

    def _is_data(self, mark: Mark | None, with_outputs: bool) -> bool:
        """Return whether a found file is input, given the mark that gmn wrote in it, if any."""
        if mark is None or mark.kind in ("export", "questions"):
            return True
        may_be_shown = self._include_internal or not mark.internal
        return mark.kind == "output" and with_outputs and may_be_shown

    def _walk(self, folder: Path) -> Iterator[InputFile]:
        """Yield the readable files in a folder and below it, except hidden and named ones."""
        try:
            paths = sorted(path for path in folder.iterdir() if not path.name.startswith(_HIDDEN))
        except OSError as error:
            self._skip(folder, f"The folder cannot be opened: {error.strerror}.", "violation")
            return
        for path in paths:
            if os.path.realpath(path) in self._named:
                self._repeats += 1
            else:
                yield from self._files_at(path)

    def _files_at(self, path: Path) -> Iterator[InputFile]:
        """Yield the readable files at one entry of a folder, and report what is skipped."""
        try:
            path.stat()
        except OSError as error:
            cause = "It is a link that leads nowhere." if os.path.islink(path) else error.strerror  # noqa: PTH114
            may_be_data = format_suffix(path) in (*FORMATS, *_ZIP, "")
            self._skip(path, f"{cause}".rstrip(".") + ".", "violation" if may_be_data else None)
            return
        if path.is_dir():
            yield from self._walk(path) if self._visit_once(path) else ()
        elif format_suffix(path) in _ZIP:
            yield from self._zip_members(InputFile(path)) if self._visit_once(path) else ()
        elif self._has_a_format(path):
            if not path.is_file():
                self._skip(path, "It is a pipe or a device, and is read only if it is named.")
            elif self._visit_once(path):
                yield InputFile(path)
        elif format_suffix(path) == ".txt" and path.is_file() and _has_columns(path):
            self._skip(path, "It seems to be a table, but its name does not end in .tsv.")

    def _zip_members(self, file: InputFile) -> Iterator[InputFile]:
        """Yield the readable files in a zip file, after checking their total size."""
        from gmn_toolkit.system.zip_files import check_total_size, zip_members

        wanted = []
        for member in zip_members(file):
            if any(part.startswith(_HIDDEN) for part in member.parts):
                continue
            if member.suffix in _ZIP:
                self._skip(member.path, "It is a zip file within a zip file.")
            elif self._has_a_format(member.path):
                wanted.append(member)
        check_total_size(file, wanted)
        yield from wanted

    def _has_a_format(self, path: Path) -> bool:
        """Return whether the name is of a readable format; report data in any other format."""
        suffix = format_suffix(path)
        if suffix in _OTHER_DATA:
            self._skip(path, f"Files that end in {suffix} cannot be read.")
        # A saved Omeka context often has no extension.
        return suffix in FORMATS or path.name == "api-context"

    def _visit_once(self, path: Path) -> bool:
        """Mark a path as seen, and return whether it was new. Symbolic links are resolved."""
        real = os.path.realpath(path)
        is_new = real not in self._seen
        self._seen.add(real)
        self._repeats += not is_new
        return is_new

    def _skip(self, path: Path, reason: str, severity: Severity | None = None) -> None:
        """Report that a file or folder is not read, and why."""
        name = printable_name(path)
        details = {"file": literal(name), "reason": literal(reason)}
        self.hits.append(
            Hit("file-skipped", None, None, None, details, Source(name), None, severity)
        )

    def _report_own_files(self) -> None:
        """Report the files skipped because gmn wrote them; raise if there is nothing else."""
        names = ", ".join(self._own_files[:_NAMED_IN_A_MESSAGE])
        if more := len(self._own_files[_NAMED_IN_A_MESSAGE:]):
            names += f" and {more:,} more"
        if not self.files:
            raise GmnError(
                f"There is nothing to read but what gmn wrote itself: {names}. Name the data that "
                "it was made from. Output is read only if it is named, and internal output only "
                "with --include-internal."
            )
        details = {"files": literal(names)}
        self.hits.append(
            Hit("own-file-skipped", details=details, source=Source(self._own_files[0]))
        )


def _has_columns(path: Path) -> bool:
    """Return whether the file's first line has a tab between two cells.

    Excel gives the extension .txt to what it saves with tabs.
    """
    try:
        return b"\t" in InputFile(path).head().partition(b"\n")[0].strip()
    except GmnError:
        return False
