"""Keeps the last check of a project, and notices when a saved file has outdated it."""

import hashlib
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, replace

import watchfiles

from gmn_toolkit.model.baseline import Baseline
from gmn_toolkit.model.config import FILE_NAME
from gmn_toolkit.model.findings import Finding
from gmn_toolkit.pipeline.baseline import compare
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.web.checked_sheets import Check, check_project
from gmn_toolkit.web.served_project import ServedProject

_WAIT_MILLISECONDS = 2000


@dataclass(frozen=True)
class Latest:
    """A check, the stamp of the files that it read, and how it differs from the check before."""

    check: Check
    stamp: str
    mended: list[Finding]
    new: int


class LiveCheck:
    """The newest check of a project that could be finished."""

    def __init__(self, project: ServedProject) -> None:
        self._project = project
        self._turn = threading.Lock()
        self.latest: Latest | None = None

    def update(self) -> None:
        """Check again if a file has changed. If that raises, the last check is kept."""
        with self._turn:
            stamp = self.stamp()
            if self.latest and self.latest.stamp == stamp:
                return
            check = self._project.run(check_project)
            # What is missing from half a file would pass for mended.
            if self.stamp() != stamp:
                raise GmnError("A file is still being saved.")
            before = self.latest.check if self.latest else check
            # A mended finding is still told by its rule's title.
            check = replace(check, rule_titles=before.rule_titles | check.rule_titles)
            self.latest = Latest(check, stamp, *_changes(before, check))

    def stamp(self) -> str:
        """Return a text that changes whenever a file that the check reads does."""
        try:
            paths = self._project.source_paths()
        except (GmnError, OSError):
            paths = [self._project.folder / FILE_NAME]  # The check itself says what is wrong.
        digest = hashlib.sha256()
        for path in paths:
            with suppress(OSError):
                if path.is_file():
                    about = path.stat()
                    marks = path, about.st_size, about.st_mtime_ns, about.st_ctime_ns
                    digest.update(ascii(marks).encode())
        return digest.hexdigest()

    def wait(self, stamp: str) -> bool:
        """Wait a little for a save, and return whether the files no longer have this stamp."""
        if self.stamp() == stamp:
            # Python must not end while watchfiles waits, as it could in a request's own thread.
            with ThreadPoolExecutor(1) as thread:
                thread.submit(self._wait_for_any_change).result()
        return self.stamp() != stamp

    def _wait_for_any_change(self) -> None:
        """Return once files have changed and come to rest, or the time is up."""
        # Excel saves by putting a new file in the old one's place, so folders are watched.
        folders = {self._project.folder}
        with suppress(GmnError):
            folders |= {path.parent for path in self._project.source_paths() if path.is_file()}
        changes = watchfiles.watch(
            *folders, recursive=False, rust_timeout=_WAIT_MILLISECONDS, yield_on_timeout=True
        )
        with closing(changes):
            next(changes)


def _changes(before: Check, after: Check) -> tuple[list[Finding], int]:
    """Return the findings that are gone, and how many are new."""
    comparison = compare(after.findings, Baseline("", before.findings), after.rule_settings)
    new = [f for f, is_new in zip(after.findings, comparison.is_new, strict=True) if is_new]
    # A record with no id gets a new address when its row is edited. Its other faults remain.
    stayed = {(f.rule, f.source) for f in new} & {(f.rule, f.source) for f in comparison.fixed}
    return (
        [finding for finding in comparison.fixed if (finding.rule, finding.source) not in stayed],
        sum((finding.rule, finding.source) not in stayed for finding in new),
    )
