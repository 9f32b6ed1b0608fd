"""Counts dates by period, for the home page's charts."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

_YEARS_IN_A_BAR = (1, 5, 10, 25, 50, 100, 500, 1000)
_MOST_BARS = 16
_ONE_OUTLIER_IN = 100


class Chart(NamedTuple):
    """How many dates fall in each period, and how many are too vague for any one."""

    bars: dict[str, int]
    too_vague: int


def chart(spans: Sequence[tuple[int, int] | None]) -> Chart | None:
    """Return a chart of the dates, or None if no date fits a bar.

    Each date is its first and last year, or None if it is open.
    The earliest and latest hundredth may share a bar at each end, so that one mistyped year does
    not squeeze all the rest into a single bar.
    """
    years = sorted(filter(None, spans))
    if not years:
        return None
    outliers = len(years) // _ONE_OUTLIER_IN
    low, high = years[outliers][0], years[-1 - outliers][0]
    step = next(
        (step for step in _YEARS_IN_A_BAR if high // step - low // step < _MOST_BARS),
        high - low + 1,
    )
    start, end = low // step * step, (high // step + 1) * step

    def period(year: int) -> str:
        """Return the label of the bar that holds a year."""
        if not start <= year < end:
            return f"before {start}" if year < start else f"after {end - 1}"
        first = year // step * step
        return f"{first}–{first + step - 1}" if step > 1 else str(year)

    counts = Counter(period(first) for first, last in years if period(first) == period(last))
    bars = {
        period(year): counts[period(year)]
        for year in range(start - step, end + step, step)
        if start <= year < end or counts[period(year)]
    }
    return Chart(bars, len(spans) - counts.total()) if counts else None
