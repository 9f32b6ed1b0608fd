"""Data flows one way through the package."""

import re
from collections import defaultdict
from graphlib import TopologicalSorter

from tests.support import ROOT


def test_no_two_parts_import_each_other_and_no_stage_a_later_one():
    package, imports = ROOT / "gmn_toolkit", defaultdict(set)
    for path in package.rglob("*.py"):
        part = path.relative_to(package).parts[0].removesuffix(".py")
        imports[part] |= set(re.findall(r"from gmn_toolkit\.(\w+)", path.read_text("utf-8"))) - {
            part
        }
    TopologicalSorter(imports).prepare()
    stages = ["readers", "normalisation", "expansion", "explanation", "reports", "cli"]
    for position, stage in enumerate(stages):
        assert imports[stage]
        assert imports[stage].isdisjoint(stages[position:]), stage
