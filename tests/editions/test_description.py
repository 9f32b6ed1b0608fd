"""The ``[dataset]`` table, in the data and on the site. All the data is invented."""

import json
import re
from pathlib import Path

import pytest
from rdflib import DCAT, DCTERMS, FOAF, OWL, RDF, VOID, Graph, URIRef

from tests.support import EX, gmn, report, write

TABLE = """
[dataset]
title = "Sales </script> & leases"
creators = ["Rossi, Anna", "Bianchi, Ugo"]
license = "https://example.org/licence"
version = "2"
issued = 2025-03-31
"""
PEOPLE = "id,class,has name,has birth date,is public\np1,Person,Luca,1410,yes\np2,Person,Anna,1420,yes\np3,Person,Ugo,1300,no"
DATASET = URIRef(EX)


@pytest.fixture
def project():
    write("people.csv", PEOPLE)
    write("gmn.toml", f'inputs = ["people.csv"]\nbase = "{EX}"\n{TABLE}')


@pytest.mark.usefixtures("project")
@pytest.mark.parametrize("name", ["out.ttl", "out.nt", "out.rdf", "out.jsonld"])
def test_the_description_is_true_of_the_file(name):
    assert report("build", "-o", name)["findings"] == []
    graph = Graph().parse(name)
    assert (DATASET, RDF.type, DCAT.Dataset) in graph
    counts = {
        VOID.triples: len(graph),
        VOID.properties: len(set(graph.predicates())),
        VOID.distinctSubjects: len(set(graph.subjects())),
        VOID.classes: len(set(graph.objects(None, RDF.type))),
    }
    assert {term: int(graph.value(DATASET, term)) for term in counts} == counts
    assert set(map(int, graph.objects(DATASET, VOID.classPartition / VOID.entities))) == {2, 0}
    years = graph.objects(DATASET, DCTERMS.temporal / (DCAT.startDate | DCAT.endDate))
    assert sorted(str(year)[:4] for year in years) == ["1410", "1420"]
    assert len(set(graph.objects(DATASET, DCTERMS.creator / FOAF.name))) == 2
    assert list(graph.objects(DATASET, DCTERMS.conformsTo / OWL.versionInfo))


@pytest.mark.usefixtures("project")
@pytest.mark.parametrize("keeps_table", [True, False])
def test_the_output_can_be_read_again(keeps_table):
    gmn("build", "-o", "first.ttl")
    if not keeps_table:
        Path("gmn.toml").unlink()
    assert report("validate", "--crm", "first.ttl")["findings"] == []
    assert report("build", "first.ttl", "-o", "second.ttl")["findings"] == []
    assert Path("second.ttl").read_bytes() == Path("first.ttl").read_bytes()


@pytest.mark.usefixtures("project")
def test_the_description_is_no_record():
    def build(folder):
        gmn("build", "--to", "linked-art", "-o", f"{folder}/art")
        Path(folder).mkdir(exist_ok=True)
        gmn("build", "-o", f"{folder}/out.xlsx")
        gmn("build", "-o", f"{folder}.ttl")
        return {p.name: p.read_bytes() for p in Path(folder).rglob("*") if p.is_file()}

    described = build("with")
    write("gmn.toml", f'inputs = ["people.csv"]\nbase = "{EX}"')
    assert build("without") == described != {}
    found = report("diff", "without.ttl", "with.ttl")
    assert (found["changes"], found["other_differences"]) == ([], ["the dataset's description"])


@pytest.mark.usefixtures("project")
def test_the_site_has_markup_and_citations():
    gmn("build", "--to", "html", "-o", "site")
    home = Path("site/index.html").read_text("utf-8")
    markup = json.loads(re.search(r'ld\+json">(.*?)</script>', home)[1])
    assert (markup["name"], markup["temporalCoverage"]) == ("Sales </script> & leases", "1410/1420")
    citation = "Rossi, Anna; Bianchi, Ugo (2025). Sales &lt;/script&gt; &amp; leases. Version 2."
    assert all(citation in page.read_text("utf-8") for page in Path("site").rglob("*.html"))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ('version = "1"', "needs a line like title"),
        ('title = " "', "has title, which must be some words"),
        ('title = "A"\nversion = 1.10', "has version, which must be text in quotes"),
        ('title = "A"\nissued = "2025-02-30"', "must be a year, month or day"),
        ('title = "A"\nlicence = "B"', "Did you mean license?"),
        ('title = "A"\nlicense = "https://a b"', "web address"),
        ('title = "A"', 'base = "https://example.org/"'),
    ],
)
def test_a_bad_value_gets_a_clear_error(table, words):
    write("gmn.toml", f"[dataset]\n{table}")
    run = gmn("build", write("people.csv", PEOPLE))
    assert run.code == 2
    assert words in run.err
