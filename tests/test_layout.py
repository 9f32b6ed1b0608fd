"""Data flows one way through the package, and one thing has one name."""

import ast
from collections import defaultdict

import pytest

from tests.support import ROOT

PACKAGE = ROOT / "gmn_toolkit"
ROWS = [
    ["cli", "api"],
    ["web"],
    ["maintenance", "fetch", "drafting", "networks", "queries", "editions"],
    ["pipeline"],
    ["reports"],
    ["readers", "normalisation", "validation", "expansion", "quality", "explanation", "writers"],
    ["model"],
    ["history", "rdf"],
    ["system"],
]
ROW_OF = {part: number for number, row in enumerate(ROWS) for part in row}
MODULES = {
    path.relative_to(PACKAGE): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")
}


def imports_of(part):
    """Each other part that this one imports, with a file that does."""
    found = {}
    for path, module in MODULES.items():
        for node in ast.walk(module) if path.parts[0].removesuffix(".py") == part else ():
            if isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                names = [f"{node.module}.{alias.name}" for alias in node.names]
            else:
                names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            found |= {name.split(".")[1]: path for name in names if name.startswith("gmn_toolkit.")}
    found.pop(part, None)
    return found


def test_everything_has_its_row():
    parts = {path.parts[0].removesuffix(".py") for path in MODULES}
    assert parts == {*ROW_OF, "__init__", "__main__"}


@pytest.mark.parametrize("part", ROW_OF)
def test_a_part_imports_only_from_the_rows_below(part):
    imports = imports_of(part)
    assert {other: path for other, path in imports.items() if ROW_OF[other] <= ROW_OF[part]} == {}


def test_reports_run_no_stage():
    assert imports_of("reports").keys().isdisjoint(ROWS[ROW_OF["readers"]])


def test_the_words_for_what_a_run_finds_each_name_one_class():
    classes = defaultdict(list)
    for path, module in MODULES.items():
        for node in module.body:
            if isinstance(node, ast.ClassDef):
                classes[node.name].append(path.as_posix())
    words = ["Hit", "Finding", "Validation", "Outcome", "Verdict", "Result", "Candidate", "Judge"]
    assert {word: classes[word] for word in words if classes[word]} == {
        "Hit": ["model/findings.py"],
        "Finding": ["model/findings.py"],
        "Validation": ["validation/validator.py"],
        "Outcome": ["model/outcome.py"],
        "Verdict": ["reports/verdict.py"],
        "Result": ["api.py"],
    }
