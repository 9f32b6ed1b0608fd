"""The page's section on how the persons are connected: components, hubs and a drawing."""

import math
from bisect import bisect_left
from collections import defaultdict
from typing import NamedTuple

from markupsafe import Markup

from gmn_toolkit.model.cohesion import Cohesion, Sketch
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.reports.html import charts
from gmn_toolkit.reports.wording import record_id, shortened, web_address

_SIZES = (2, 3, 5, 10, 20, 50, 100)
_PARTS_NAMED = 3
_MOST_LISTED = 20
_MOST_LINES = 1_000
_LONGEST_NAME = 80
_HALF_WIDTH, _HALF_HEIGHT, _MARGIN = 360, 220, 12


class Entry(NamedTuple):
    """A record as the section lists it: its name, its id and where it was entered."""

    name: str
    address: str
    source: Source | None
    link: str | None


class Dot(NamedTuple):
    """A person in the drawing of the network."""

    x: str
    y: str
    name: str
    rank: int | None
    """Its place among the best connected."""


class Section(NamedTuple):
    """All that the template ``cohesion.html`` shows."""

    cohesion: Cohesion
    parts: list[tuple[str, int, int, Markup]]
    """A size or a range of sizes, the parts that have it, and their members."""
    hubs: list[tuple[Entry, int, int, Markup]]
    dots: list[Dot]
    lines: dict[str, Markup]
    """The path of all ties of kin, and that of all others."""
    loose: list[Entry]
    undescribed: list[str]


def section(cohesion: Cohesion, dataset: Dataset, ontology: Ontology) -> Section:
    """Return the tables and the drawing that show how the persons are connected."""
    names = Labels(dataset, ontology)
    loose = cohesion.loose[:_MOST_LISTED]
    sources = dataset.origins.locate({(record, None, None) for record in loose}) if loose else {}

    def entry(record: Term) -> Entry:
        source = sources.get((record, None, None))
        name, address = names.of(record), record_id(text_of(record))
        return Entry(shortened(name, _LONGEST_NAME), address, source, web_address(source))

    places = _radial_layout(cohesion.sketch) if cohesion.sketch else {}
    links = list(cohesion.sketch.links.items())[:_MOST_LINES] if cohesion.sketch else []
    ranks = {hub.record: rank for rank, hub in enumerate(cohesion.hubs, 1)}
    dots = [Dot(*at, entry(record).name, ranks.get(record)) for record, at in places.items()]
    return Section(
        cohesion=cohesion,
        parts=_component_rows(cohesion.parts),
        hubs=[
            (entry(record), others, kin, charts.bar(others, cohesion.hubs[0].others))
            for record, others, kin in cohesion.hubs
        ],
        dots=sorted(dots, key=lambda dot: dot.rank is not None),
        lines={
            kind: Markup("").join(
                "M{} {}L{} {}".format(*places[one], *places[other])
                for (one, other), is_kin in links
                if is_kin == (kind == "kin")
            )
            for kind in ("kin", "dealing")
        },
        loose=[entry(record) for record in loose],
        undescribed=[record_id(text_of(record)) for record in cohesion.undescribed[:_MOST_LISTED]],
    )


def _component_rows(sizes: list[int]) -> list[tuple[str, int, int, Markup]]:
    """Return the table of connected components: size, how many, their members, and a bar.

    ``sizes`` has the largest first. A few large ones get a row each; the rest are grouped by size.
    """
    groups: dict[int, list[int]] = defaultdict(list)
    for place, size in enumerate(sizes):
        stands_out = place < _PARTS_NAMED and size > _SIZES[3]
        groups[-size if stands_out else bisect_left(_SIZES, size)].append(size)
    most = max(map(sum, groups.values()), default=0)
    return [
        (
            f"{group[0]:,}" if group[0] == group[-1] else f"{group[-1]:,}–{group[0]:,}",
            *(len(group), sum(group), charts.bar(sum(group), most)),
        )
        for group in groups.values()
    ]


def _radial_layout(sketch: Sketch) -> dict[Term, tuple[str, str]]:
    """Return the x and y of each record in the drawing, on rings around the tree's root.

    Each step from the root is one ring. A branch's sector is as wide as its share of the leaves.
    """
    children = sketch.children
    leaves: dict[Term, int] = {}
    for record in reversed(children):
        leaves[record] = sum(leaves[child] for child in children[record]) or 1
    root = next(iter(children))
    depth, start = {root: 0}, {root: 0}
    for record, following in children.items():
        taken = start[record]
        for child in following:
            depth[child], start[child] = depth[record] + 1, taken
            taken += leaves[child]
    places, rings = {}, max(depth.values())
    for record in children:
        angle = math.tau * (start[record] + leaves[record] / 2) / leaves[root]
        reach = (depth[record] / rings) ** 0.7
        places[record] = (
            f"{_HALF_WIDTH + (_HALF_WIDTH - _MARGIN) * reach * math.cos(angle):.0f}",
            f"{_HALF_HEIGHT + (_HALF_HEIGHT - _MARGIN) * reach * math.sin(angle):.0f}",
        )
    return places
