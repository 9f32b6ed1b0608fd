"""“Same as” and “different from” are read as links, from every kind of input."""

import pytest

from gmn_toolkit.model.options import Options
from gmn_toolkit.pipeline.run import Pipeline
from gmn_toolkit.rdf.namespaces import OWL
from tests.readers.omeka_export import address, person, text
from tests.support import EX, write

VIAF = "http://viaf.org/viaf/1"
KEYS = [
    ("same as", OWL.sameAs),
    ("owl:sameAs", OWL.sameAs),
    ("Different from", OWL.differentFrom),
    ("owl:differentFrom", OWL.differentFrom),
]


def values(path, term, record=f"{EX}a", **options):
    graph = Pipeline(Options(base=EX, **options)).read([path]).graph
    return set(graph.objects(f"<{record}>", term))


@pytest.mark.parametrize(("key", "term"), KEYS)
def test_each_value_under_the_heading_is_a_link(key, term):
    table = write("t.csv", f"id,class,{key}\na,Person,b | Luca | {VIAF}\nb,Person,\n")
    assert values(table, term) == {f"<{EX}b>", f"<{EX}Luca>", f"<{VIAF}>"}


@pytest.mark.parametrize(("key", "term"), KEYS)
def test_the_value_of_a_mapping_key_is_a_link(key, term):
    record = f'id = "{{Key}}", class = "Person", "{key}" = "{{Other}}"'
    mapping = write("m.toml", f'[[table]]\nfile = "t.csv"\nrecords.p = {{ {record} }}')
    assert values(write("t.csv", "Key,Other\na,b\n"), term, mapping=[mapping]) == {f"<{EX}b>"}


def test_text_in_json_is_a_link():
    record = {"@id": "a", "@type": "cidoc:E21_Person", "owl:sameAs": ["b", VIAF]}
    assert values(write("t.json", [record]), OWL.sameAs) == {f"<{EX}b>", f"<{VIAF}>"}


def test_an_address_typed_as_text_in_omeka_is_a_link():
    items = [person(1, "Luca") | {"owl:sameAs": [text(address(2)), text(VIAF)]}, person(2, "Luca")]
    found = values(write("t.json", items), OWL.sameAs, address(1))
    assert found == {f"<{address(2)}>", f"<{VIAF}>"}
