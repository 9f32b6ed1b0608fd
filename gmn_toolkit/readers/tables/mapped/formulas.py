"""Works out a mapping's values for one row. Each gives what a plain table's cell would hold."""

import re
from collections.abc import Callable, Sequence

from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.readers.tables.cells import why_unreadable
from gmn_toolkit.readers.tables.mapped.column_lookup import Layout
from gmn_toolkit.readers.tables.mapped.plans import Template, ValuePlan
from gmn_toolkit.readers.tables.record_specs import Cells, Formula
from gmn_toolkit.readers.tables.sheets import Number, Unreadable, trimmed

_HAS_ITS_OWN_UNIT = re.compile(r"\D*|.*[^\W\d_½¼¾⅓⅔]\W*", re.DOTALL)


def formula(
    plan: ValuePlan, layout: Layout, *, is_quantity: bool = False, is_switch: bool = False
) -> Formula:
    """Return the formula that computes a mapping's value, as text, from the cells of a row."""
    if plan.template:
        made = _template_formula(plan.template, layout, plan.split, is_quantity=is_quantity)
        made = _never_half_filled(made) if is_switch else made
    elif plan.link:
        made = Formula(lambda _: "@")
    else:
        after, before = (formula(end, layout) if end else None for end in (plan.after, plan.before))
        made = _limits_formula(after, before)
    if plan.match:
        made = _match_formula(made, plan)
    if not plan.unless:
        return made
    conditions, inner = [formula(each, layout).text for each in plan.unless], made.text

    def passed_over(cells: Cells) -> bool:
        """Return whether a value under ``unless`` is filled in this row."""
        return any(condition(cells) for condition in conditions)

    return made._replace(
        text=lambda cells: "" if passed_over(cells) else inner(cells), passed_over=passed_over
    )


def _template_formula(
    template: Template, layout: Layout, split: str | None, *, is_quantity: bool
) -> Formula:
    """Return the formula that puts a row's cells into a template such as ``{Lire} lire``."""
    columns = tuple(layout.index(name, template.entry) for name in template.cells)
    fallbacks = [layout.fallback(name) for name in template.cells]
    if not columns:
        return Formula(lambda _: trimmed(template.constants[0]))
    if template.constants == ("", "") and not split:
        only = columns[0]
        return Formula(lambda cells: cells[only], columns)
    form = "{}".join(c.replace("{", "{{").replace("}", "}}") for c in template.constants).format

    def one(parts: Sequence[str]) -> str:
        """Fill the template with one value for each cell; empty text if a needed one is missing."""
        if not all(parts):
            mended = [part or fallback for part, fallback in zip(parts, fallbacks, strict=True)]
            if not any(parts) or None in mended:
                return ""
            parts = [part or "" for part in mended]
        # The mapping's unit is for bare numbers: "50 dc." in a column of lire is still ducats.
        if is_quantity and len(parts) == 1 and _HAS_ITS_OWN_UNIT.fullmatch(parts[0]):
            return parts[0]
        return trimmed(form(*(map(_unmistakable, parts) if is_quantity else parts)))

    def text(cells: Cells) -> str:
        parts = [cells[index] for index in columns]
        if not any(parts):
            return ""
        for part in parts:
            if part and (fault := why_unreadable(part)):
                return Unreadable(fault)
        if split:
            parts = [part.replace(split, "|") for part in parts]
        return _by_position(parts, one) if "|" in "".join(parts) else one(parts)

    return Formula(text, columns, is_sure=len(columns) == 1 or None not in fallbacks)


def _never_half_filled(switch: Formula) -> Formula:
    """Return the formula, made unreadable where only some of its cells are filled."""

    def text(cells: Cells) -> str:
        is_filled = any(cells[index] for index in switch.columns)
        return switch.text(cells) or (Unreadable("A cell is empty.") if is_filled else "")

    return switch._replace(text=text)


def _by_position(cells: Sequence[str], one: Callable[[Sequence[str]], str]) -> str:
    """Apply ``one`` to the cells' first values, then their second, and join the results by ``|``.

    A cell with a single value goes into each result.
    """
    lists = [list(map(trimmed, cell.split("|"))) for cell in cells]
    count = max(map(len, lists))
    if any(1 < len(each) < count for each in lists):
        return Unreadable("The cells that are joined hold different numbers of values.")
    rows = zip(*(each * (count // len(each)) for each in lists), strict=True)
    return _joined([one(row) for row in rows])


def _unmistakable(cell: str) -> str:
    """Return the cell, with a 0 added to a workbook's number that has three decimals.

    Its point is a decimal point, but "1.125 lire" could be read as over a thousand.
    """
    return f"{cell}0" if isinstance(cell, Number) and cell[-4:-3] == "." else cell


def _match_formula(inner: Formula, plan: ValuePlan) -> Formula:
    """Return a formula that keeps what the plan's ``match`` pattern captures of ``inner``."""
    assert plan.match
    search = plan.match.search

    def group(text: str) -> str:
        """Return the first group that the pattern captures, or else its whole match."""
        match = search(text)
        if match is None:
            return ""
        # In "a(.)|b(.)" the first group that took part is meant.
        return trimmed(next(filter(None, match.groups() or [match[0]]), ""))

    takes_whole_cell = "\\|" in plan.match.pattern or "|]" in plan.match.pattern

    def text(cells: Cells) -> str:
        whole = inner.text(cells)
        if not whole or why_unreadable(whole):
            return whole
        if "|" not in whole or takes_whole_cell:
            return group(whole)
        return _joined([group(trimmed(part)) for part in whole.split("|")])

    return Formula(text, inner.columns, is_sure=False)


def _limits_formula(after: Formula | None, before: Formula | None) -> Formula:
    """Return the formula for a date given by limits: "after 1400 and before 1405"."""
    ends = [(word, end) for word, end in (("after", after), ("before", before)) if end]

    def text(cells: Cells) -> str:
        limits = [(word, date) for word, end in ends if (date := end.text(cells))]
        for _, date in limits:
            if fault := why_unreadable(date):
                return Unreadable(fault)
            if "|" in date:
                return Unreadable("A limit of a date must be one date.")
        return " and ".join(_limit(word, date) for word, date in limits)

    columns = tuple(index for _, end in ends for index in end.columns)
    return Formula(text, columns, is_sure=all(end.is_sure for _, end in ends), is_limit=True)


def _limit(word: str, date: str) -> str:
    """Return the date with "after" or "before" in front, unless it says so itself (``a. 1402``)."""
    words = f"{word} {date}"
    if date.isdigit() or date_readings(words, None):
        return words
    first, _, last = next(iter(date_readings(date, None)), "").partition("/")
    return date if (first if word == "before" else last) == ".." else words


def _joined(values: Sequence[str]) -> str:
    """Join values with ``|``. Gaps stay, since annotations go with values by position."""
    return "|".join(values) if any(values) else ""
