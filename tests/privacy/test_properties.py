"""The two promises of privacy, for every kind of input and every output."""

import difflib
import re
from functools import cache

import pytest
from hypothesis import Phase, given, seed, settings
from hypothesis import strategies as st

from tests.privacy.family_trees import FAMILY_TREES
from tests.privacy.mapped_tables import MAPPED_TABLES
from tests.privacy.mixed_inputs import MIXED_INPUTS
from tests.privacy.omeka_exports import OMEKA_EXPORTS
from tests.privacy.outputs import INPUTS, run
from tests.privacy.plain_tables import PLAIN_TABLES
from tests.privacy.projects import SECRET, generate

GENERATORS = {
    "plain": PLAIN_TABLES,
    "mapped": MAPPED_TABLES,
    "gedcom": FAMILY_TREES,
    "omeka": OMEKA_EXPORTS,
    "mixed": MIXED_INPUTS,
}
# A drawing's coordinates may look like a secret year.
COORDINATES = re.compile(r'\b(?:[xy][12]?|c[xy]|d|width|height|viewBox)="[^"]*"')


def for_generated_projects(test):
    """Give both tests the same seeds, so that they can share a run.

    A seed cannot be shrunk to a simpler project. A failure names the part that leaks instead.
    """
    test = given(layout=st.integers(min_value=0))(test)
    test = seed(1)(settings(max_examples=2, phases=[Phase.generate])(test))
    return pytest.mark.parametrize("kind", GENERATORS)(test)


@cache
def outputs(kind, layout, secrets):
    return run(generate(GENERATORS[kind], layout, secrets)[1])


@for_generated_projects
def test_no_secret_appears_in_any_output_report_draft_or_message(kind, layout):
    leaks = {
        secret: name
        for written in (outputs(kind, layout, secrets=n) for n in (1, 2))
        for name, text in (*written.other.items(), *written.published.items())
        for secret in SECRET.findall(COORDINATES.sub("", f"{name}\n{text}"))
    }
    assert not leaks, "\n".join(f"{secret} is in {name}" for secret, name in leaks.items())


@for_generated_projects
def test_changing_private_values_changes_no_published_byte(kind, layout):
    first, second = (outputs(kind, layout, secrets=n).published for n in (1, 2))
    changed = sorted(name for name in first | second if first.get(name) != second.get(name))
    assert not changed, "\n".join(
        line
        for name in [n for n in changed if n.endswith(".nt")] or changed
        for line in difflib.unified_diff(
            first.get(name, "").splitlines(), second.get(name, "").splitlines(), name, name, n=0
        )
    )


@pytest.mark.parametrize("kind", GENERATORS)
def test_each_part_has_secrets_that_change_and_something_that_is_published(kind):
    """Without this, a generator that the toolkit cannot read would pass both tests."""
    parts, files = generate(GENERATORS[kind], seed=0, secret_seed=1)
    twins, _ = generate(GENERATORS[kind], seed=0, secret_seed=2)
    published = outputs(kind, 0, secrets=1).published["out/data.nt"]
    assert [part.name for part in parts if f'"{part.public_name}"' not in published] == []
    assert [a.name for a, b in zip(parts, twins, strict=True) if a.files == b.files] == []
    internal = f"expand {INPUTS} --force --include-internal"
    assert len(set(SECRET.findall(run(files, [internal]).published[internal]))) >= len(parts)
