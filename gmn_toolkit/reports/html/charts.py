"""Small SVG charts. Each stands in a table beside its numbers, so screen readers skip it."""

from collections.abc import Sequence

from markupsafe import Markup


def bar(part: int, whole: int) -> Markup:
    """Return an SVG bar that is filled to the share that ``part`` has of ``whole``."""
    return _bars([("filled", part)], whole)


def stacked(counts: Sequence[int]) -> Markup:
    """Return an SVG bar divided in proportion to the counts, each part in its own shade."""
    return _bars([(f"shade{n}", count) for n, count in enumerate(counts)], sum(counts))


def _bars(parts: Sequence[tuple[str, int]], whole: int) -> Markup:
    """Return an SVG with a rectangle for each (CSS class, count), as wide as its share."""
    shapes, start = [], 0.0
    for kind, count in parts:
        if count:
            width = max(100 * count / whole, 0.5)
            shapes.append(
                f'<rect class="{kind}" x="{start:.1f}%" width="{width:.1f}%" height="100%"/>'
            )
            start += width
    return Markup(f'<svg class="bar" aria-hidden="true">{"".join(shapes)}</svg>')
