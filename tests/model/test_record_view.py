"""A record in words shows what will be published, with its units."""

import pytest

from gmn_toolkit import Options
from gmn_toolkit.history.dates import in_prose
from gmn_toolkit.model.record_sentences import sentences
from gmn_toolkit.model.record_view import RecordViews
from gmn_toolkit.pipeline.run import Pipeline
from tests.support import EX, ROOT, write


def views_of(path, **options):
    pipeline = Pipeline(Options(base=EX, **options))
    return RecordViews(pipeline.read([path]), pipeline.ontology)


def test_a_sale_is_told_with_its_date_and_parties():
    example = ROOT / "examples" / "notary"
    views = views_of(example / "sales.csv", mapping=[example / "mapping.toml"])
    [sale] = [record for record in views.records if views.name(record) == "Filza 1, nr. 57"]
    assert sentences(views, sale)[:2] == [
        "Filza 1, nr. 57 is a sale, dated 18 September 1441.",
        "Its seller is Battista Moneglia, a person.",
    ]
    assert "87.5 lire (entered as “87 l. 10 s.”)" in " ".join(sentences(views, sale))


def test_a_bare_term_shows_the_unit_in_which_it_is_published():
    views = views_of(
        write("t.csv", "id,class,documents term\na,Lease Contract,3\nb,Lease Contract,3 months")
    )
    assert [views.of(f"<{EX}{name}>").facts[0].text for name in "ab"] == ["3 years", "3 months"]


def test_a_record_knows_its_role_in_those_that_point_to_it():
    table = "id,class,documents transfer of,stated age\ns,Sales Contract,p,20\np,Person,,"
    [mention] = views_of(write("t.csv", table)).mentions(f"<{EX}p>")
    assert (mention.record, mention.fact.label) == (f"<{EX}s>", "person sold")
    assert [(each.label, each.text) for each in mention.fact.remarks] == [
        ("stated age", "20 years")
    ]


@pytest.mark.parametrize(
    ("date", "words"),
    [
        ("1441-09", "September 1441"),
        ("1410~/..", "about 1410 or later"),
        ("1430-02-12/1431-02-12", "between 12 February 1430 and 12 February 1431"),
        ("-0044-03-15", "15 March 44 BCE"),
        ("141X", "1410–1419"),
    ],
)
def test_a_date_in_prose(date, words):
    assert in_prose(date) == words
