"""Tells the changes between two editions in the terminal, and as HTML, Markdown or JSON."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from gmn_toolkit.editions.record_changes import STATUSES, EditionChanges, RecordChange
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.rdf.terms import text_of
from gmn_toolkit.reports import json_report, wording
from gmn_toolkit.reports.markdown_report import escaped
from gmn_toolkit.system.atomic_files import write_text
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.system.plain_text import printable
from gmn_toolkit.system.resources import BASE_STYLE
from gmn_toolkit.system.write_guard import check_targets

_SHOWN_IN_TERMINAL = 50
_SHOWN_IN_MARKDOWN = 100
"""For each status. A code host cuts a long summary off."""
_FROM_THE_OLD_EDITION = (
    "What is shown as removed or changed is what the old edition published. If any of it was "
    "withdrawn as private, do not publish this comparison."
)


def terminal_text(changes: EditionChanges) -> str:
    """Return the changes as plain lines. A record that came or went is named without its facts."""
    lines = []
    for heading, records in by_status(changes).items():
        lines.append(heading)
        for each in records[:_SHOWN_IN_TERMINAL]:
            if each.status == "changed":
                lines += [f"  {each.name}: {fact}" for fact in each.facts]
            else:
                lines.append(f"  {each.name} ({_identity(each)})")
        if (more := len(records) - _SHOWN_IN_TERMINAL) > 0:
            lines.append(f"  … and {more:,} more; an HTML or JSON --report lists all.")
        lines.append("")
    return "\n".join(map(printable, [*lines, headline(changes), *_notices(changes)]))


def check_format(path: Path) -> None:
    """Raise ``GmnError`` unless a comparison can be written in the format that the path names."""
    if path.suffix.lower() not in _RENDERERS or path.name.lower().endswith(".sarif.json"):
        raise GmnError(
            f"The name of the report {path} must end in one of: {', '.join(_RENDERERS)}."
        )


def write_change_report(outcome: Outcome, changes: EditionChanges, path: Path) -> None:
    """Write the comparison to the path, in the format that its extension names."""
    check_format(path)
    check_targets([(path, "report")])
    write_text(path, _RENDERERS[path.suffix.lower()](outcome, changes))


def headline(changes: EditionChanges) -> str:
    """Return the counts in a sentence. If no record changed, it says what else differs."""
    counts = Counter(each.status for each in changes.records)
    if parts := [f"{wording.counted(counts[s], 'record')} {s}" for s in STATUSES if counts[s]]:
        return f"{', '.join(parts)}."
    if changes.other:
        return f"The records are the same. The editions differ in {'; '.join(changes.other)}."
    return "No change: the editions hold the same statements."


def _notices(changes: EditionChanges, *, internal: bool = False) -> list[str]:
    """Return the warnings about what the comparison discloses."""
    shows_old = any(
        each.status != "added" and (each.status != "changed" or any(f.old for f in each.facts))
        for each in changes.records
    )
    return [wording.MAY_BE_PRIVATE] * internal + [_FROM_THE_OLD_EDITION] * shows_old


def by_status(changes: EditionChanges) -> dict[str, list[RecordChange]]:
    """Return the records under a heading for each status that any has: "Added (3)"."""
    groups = {s: [each for each in changes.records if each.status == s] for s in STATUSES}
    return {f"{s.capitalize()} ({len(each):,})": each for s, each in groups.items() if each}


def _identity(change: RecordChange) -> str:
    """Return a record's kind and address, and the addresses of any successors."""
    now = f", now {' and '.join(map(text_of, change.successors))}" if change.successors else ""
    return f"{change.kind}, {change.address or 'no address'}{now}"


def fact_lines(change: RecordChange) -> list[str]:
    """Return what changed in a record, or all that is said of one that came or went."""
    if change.status == "changed":
        return list(map(str, change.facts))
    return [f"{fact.label}: {fact.old or fact.new}" for fact in change.facts]


def _verdict(outcome: Outcome) -> str:
    """Return whether the comparison passed, with the count of its findings."""
    return f"{'Passed' if outcome.passed else 'Failed'}: {wording.tally(outcome)}."


def _json(outcome: Outcome, changes: EditionChanges) -> str:
    """Return the usual JSON report, with the changes as further keys."""
    extra: dict[str, object] = {
        "notices": _notices(changes, internal=outcome.include_internal),
        "other_differences": changes.other,
        "changes": [each.as_json() for each in changes.records],
    }
    return json_report.render(replace(outcome, extra=extra))


def _markdown(outcome: Outcome, changes: EditionChanges) -> str:
    """Return the comparison as Markdown, with the first records of each section."""

    def text(words: str) -> str:
        return escaped(wording.shortened(words, 600))

    lines = [f"## From {text(changes.old)} to {text(changes.new)}", ""]
    lines += [f"{headline(changes)} **{_verdict(outcome)}**", ""]
    lines += [f"> {each}\n" for each in _notices(changes, internal=outcome.include_internal)]
    sections = {
        heading: [
            "\n  - ".join(
                [
                    f"**{text(each.name.strip())}** ({text(_identity(each))})",
                    *map(text, fact_lines(each)),
                ]
            )
            for each in records
        ]
        for heading, records in by_status(changes).items()
    }
    gone = [f"{each.severity}: {text(each.message)}" for each in outcome.findings]
    for heading, items in {"Addresses that are gone (`address-gone`)": gone, **sections}.items():
        if items:
            lines += [
                f"### {heading}",
                "",
                *(f"- {each}" for each in items[:_SHOWN_IN_MARKDOWN]),
                "",
            ]
        if (more := len(items) - _SHOWN_IN_MARKDOWN) > 0:
            lines += [f"… and {more:,} more; the HTML and JSON reports list all.", ""]
    return Mark("report", outcome.include_internal).in_markup("\n".join(lines))


def _html(outcome: Outcome, changes: EditionChanges) -> str:
    """Return the comparison as one HTML page, which lists every record and has no script."""
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
    )
    environment.filters.update(identity=_identity, fact_lines=fact_lines, printable=printable)
    page = environment.get_template("changes.html").render(
        style=BASE_STYLE.read_text("utf-8"),
        changes=changes,
        outcome=outcome,
        headline=headline(changes),
        verdict=_verdict(outcome),
        notices=_notices(changes, internal=outcome.include_internal),
        sections=by_status(changes),
        gone={each.focus: each for each in outcome.findings},
    )
    return Mark("report", outcome.include_internal).in_markup(page)


_RENDERERS = {".html": _html, ".md": _markdown, ".json": _json}
