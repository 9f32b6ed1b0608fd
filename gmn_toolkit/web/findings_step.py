"""The step “Findings”: the user's own sheets, with the faulty cells marked."""

from bisect import bisect_left

from flask import Blueprint, abort, current_app, render_template, request

from gmn_toolkit.model.config import FILE_NAME
from gmn_toolkit.model.findings import SEVERITIES, Finding, Source
from gmn_toolkit.readers.tables.sheets import Row, column_letter
from gmn_toolkit.reports.verdict import CHECK_THE_READING
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.web.checked_sheets import ShownSheet
from gmn_toolkit.web.live_check import Latest, LiveCheck
from gmn_toolkit.web.served_project import current_project

routes = Blueprint("findings", __name__, url_prefix="/findings")

_CONFIRM = "The meaning of some columns is still a guess: check and confirm it under Columns."
_WINDOW = 120
"""How many rows are sent at a time."""


@routes.get("/")
def page() -> str:
    """Show the frame of the step, which its script fills."""
    return render_template("findings.html", is_started=current_project().path(FILE_NAME).exists())


@routes.get("/check")
def check() -> dict[str, object]:
    """Return the newest findings, and what keeps them from being up to date, if anything."""
    live, trouble = _live_check(), None
    stamp = live.stamp()
    try:
        live.update()
    except (GmnError, OSError) as error:
        trouble = str(error)
    return {"stamp": stamp, "trouble": trouble, "latest": live.latest and _as_json(live.latest)}


@routes.get("/wait")
def wait() -> dict[str, bool]:
    """Return, after at most a few seconds, whether a file was saved since the given stamp."""
    return {"saved": _live_check().wait(request.args["stamp"])}


@routes.get("/rows")
def rows() -> list[dict[str, object]]:
    """Return a window of a sheet's rows, as they were at the last check."""
    latest = _live_check().latest
    number, start = request.args.get("sheet", 0, int), max(0, request.args.get("start", 0, int))
    if not latest or number not in range(len(latest.check.sheets)):
        abort(404)
    sheet = latest.check.sheets[number]
    return [_row_as_json(row, sheet) for row in sheet.rows[start : start + _WINDOW]]


def _live_check() -> LiveCheck:
    """Return this server's one live check."""
    live: LiveCheck = current_app.extensions.setdefault(__name__, LiveCheck(current_project()))
    return live


def _as_json(latest: Latest) -> dict[str, object]:
    """Return a check for the script, with the worst findings first and then in reading order."""
    check = latest.check
    numbers = {sheet.place: number for number, sheet in enumerate(check.sheets)}
    reason = check.verdict.reason.replace(CHECK_THE_READING, _CONFIRM)

    def order(finding: Finding) -> tuple[object, ...]:
        """Return the key by which a finding is sorted."""
        at = finding.source or Source("")
        column = at.column or ""
        severity = SEVERITIES.index(finding.severity)
        return severity, not at.row, at.file, at.sheet or "", at.row or 0, len(column), column

    def located(finding: Finding) -> dict[str, object]:
        """Return a finding in words, with its cell if that is in a sheet which is shown."""
        at = finding.source or Source("")
        number = numbers.get(Source(at.file, sheet=at.sheet))
        if number is None or not at.row:
            return _in_words(finding)
        index = bisect_left(check.sheets[number].rows, at.row, key=lambda row: row.number)
        cell = {"sheet": number, "row": at.row, "index": index, "column": at.column}
        return _in_words(finding) | {"cell": cell}

    return {
        "stamp": latest.stamp,
        "verdict": check.verdict._replace(reason=reason)._asdict(),
        "titles": check.rule_titles,
        "findings": list(map(located, sorted(check.findings, key=order))),
        "mended": list(map(_in_words, latest.mended)),
        "new": latest.new,
        "window": _WINDOW,
        "sheets": list(map(_sheet_as_json, check.sheets)),
    }


def _in_words(finding: Finding) -> dict[str, object]:
    """Return what the user is told of a finding."""
    told = ("rule", "severity", "record", "problem", "remedy", "suggestion")
    value = finding.value_label and f"“{finding.value_label}”"
    return {name: getattr(finding, name) for name in told} | {
        "place": str(finding.source or ""),
        "statement": " ".join(filter(None, (finding.path_label, value))),
    }


def _sheet_as_json(sheet: ShownSheet) -> dict[str, object]:
    """Return a sheet's name, size and headings."""
    width = max(len(row.cells) for row in (sheet.header, *sheet.rows))
    return {
        "name": str(sheet.place),
        "length": len(sheet.rows),
        "letters": list(map(column_letter, range(width))),
        "header": _row_as_json(sheet.header, sheet),
    }


def _row_as_json(row: Row, sheet: ShownSheet) -> dict[str, object]:
    """Return a row's number, its cells, and the letters of those that are private."""
    private = [
        letter
        for letter in map(column_letter, range(len(row.cells)))
        if sheet.private & {(row.number, letter), (row.number, None), (None, letter)}
    ]
    return {"number": row.number, "cells": row.cells, "private": private}
