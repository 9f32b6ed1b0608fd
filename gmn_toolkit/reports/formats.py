"""The choice of a report's format by its file's extension, and the writing of the file."""

import importlib
import os
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.system.atomic_files import replacing, write_text
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Kind, Mark
from gmn_toolkit.system.write_guard import check_targets

# Each module has a function ``render``, and is imported only when its format is asked for.
_MODULES = {
    ".html": "html.page",
    ".sarif": "sarif_report",
    ".sarif.json": "sarif_report",  # Before .json, which it also ends in.
    ".json": "json_report",
    ".csv": "csv_report",
    ".md": "markdown_report",
    ".xml": "junit_report",
    ".ttl": "shacl_report",
    ".xlsx": "questions_workbook",
}


def renderer(path: Path) -> Callable[[Outcome], str | bytes]:
    """Return the function that renders the path's format. Raise GmnError if there is none."""
    name = path.name.lower()
    for suffix, module in _MODULES.items():
        if name.endswith(suffix):
            render: Callable[[Outcome], str | bytes] = importlib.import_module(
                f"{__package__}.{module}"
            ).render
            return render
    raise GmnError(f"The name of the report {path} must end in one of: {', '.join(_MODULES)}.")


def shows_quality(path: Path) -> bool:
    """Return whether this report's format shows statistics or possible duplicates."""
    return path.suffix.lower() in (".html", ".json", ".xlsx")


def report_target(path: Path) -> tuple[Path, Kind]:
    """Return a report's path and kind, for the write guard.

    Raise GmnError if the format is unknown, or if the file holds answers.
    """
    renderer(path)
    if path.suffix.lower() != ".xlsx":
        return path, "report"
    from gmn_toolkit.reports.questions_workbook import check_unanswered

    check_unanswered(path)
    return path, "questions"


def check_reports(paths: Sequence[Path], inputs: Iterable[str | os.PathLike[str] | None]) -> None:
    """Raise GmnError if a report has an unknown format, or would replace a user's file.

    A command that writes nothing but reports calls this before it sets to work.
    """
    targets = list(map(report_target, paths))
    if any(kind == "questions" for _, kind in targets):
        raise GmnError("An .xlsx report lists questions on the data, and this command has none.")
    check_targets(targets, inputs)


def write_report(outcome: Outcome, path: Path) -> None:
    """Write the outcome to the path, in the format that its extension names."""
    check_targets([report_target(path)])
    text, mark = renderer(path)(outcome), Mark("report", outcome.include_internal)
    if isinstance(text, bytes):
        with replacing(path) as stream:
            stream.write(text)
        return
    if path.suffix.lower() in (".html", ".xml"):
        text = mark.in_markup(text)
    elif path.suffix.lower() == ".ttl":
        text = mark.in_turtle(text)
    write_text(path, text)
