"""The CSV report: one finding a row, for a spreadsheet."""

import csv
import io

from gmn_toolkit.model.findings import Finding, Source
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.reports.wording import shortened
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.system.plain_text import printable, without_formulas

_COLUMNS = (
    *("severity", "rule", "record", "record_class", "path_label", "value_label"),
    *("problem", "remedy", "suggestion"),
    *Source._fields,
    *("focus", "path", "value", "stage", "status"),
)
_LONGEST_CELL = 32_767
# Without this mark Excel reads UTF-8 as the local code page.
_BYTE_ORDER_MARK = "\ufeff"


def render(outcome: Outcome) -> str:
    """Return the findings as CSV, followed by those that were fixed since the baseline."""
    stream = io.StringIO()
    table = csv.writer(stream)
    marked = [Mark("report", internal=True).as_heading()] if outcome.include_internal else []
    table.writerow([*_COLUMNS, *marked])
    for finding, is_new in zip(outcome.findings, outcome.is_new, strict=True):
        status = ("new" if is_new else "known") if outcome.comparison else ""
        table.writerow(_row(finding, status) + [""] * len(marked))
    for finding in outcome.comparison.fixed if outcome.comparison else ():
        table.writerow(_row(finding, "fixed") + [""] * len(marked))
    return _BYTE_ORDER_MARK + stream.getvalue()


def _row(finding: Finding, status: str) -> list[str]:
    """Return a finding's cells in the order of the columns."""
    extra = {**(finding.source or Source(""))._asdict(), "status": status}
    values = (extra[name] if name in extra else getattr(finding, name) for name in _COLUMNS)
    return [_cell(str(value)) if value else "" for value in values]


def _cell(text: str) -> str:
    """Return the text safe for a spreadsheet: no formula, no control character, not too long."""
    return shortened(without_formulas(printable(text)), _LONGEST_CELL)
