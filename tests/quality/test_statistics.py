import pytest

from gmn_toolkit.model.quality import Share
from gmn_toolkit.quality.survey import assess
from tests.reports.outcomes import checked


def quality(turtle):
    outcome = checked(turtle)
    return assess(outcome.dataset, outcome.ontology)


def attested(*years):
    return "".join(
        f':p{n} a cidoc:E21_Person ; gmn:P11i_1_earliest_attestation_date "{year}" .'
        for n, year in enumerate(years)
    )


def test_completeness_counts_records_not_values_under_the_narrowest_class():
    persons, sales = quality("""
        :a a cidoc:E21_Person ; gmn:P1_1_has_name "A", "Aa" ; gmn:P2_1_gender "male" .
        :b a cidoc:E21_Person, cidoc:E39_Actor ; gmn:P1_1_has_name "B" .
        :c a cidoc:E21_Person ; gmn:P3_1_has_editorial_note "Private" .
        [] rdf:subject :a ; rdf:predicate gmn:P1_1_has_name ; rdf:object "A" ; dcterms:source "x" .
        :s a gmn:E31_2_Sales_Contract, cidoc:E31_Document ; gmn:P1_1_has_name "S" .""").classes
    assert persons[:3] == ("Person", 3, [("has name", (2, 3)), ("gender", (1, 3))])
    assert sales[:3] == ("Sales Contract", 1, [("has name", (1, 1))])
    assert "has father" in persons.unused
    assert {"has name", "has editorial note", "indicates seller"}.isdisjoint(persons.unused)


@pytest.mark.parametrize(
    ("part", "percent"), [(0, 0), (1, 1), (333, 33), (667, 67), (999, 99), (1000, 100)]
)
def test_a_share_is_never_rounded_to_none_or_all(part, percent):
    assert Share(part, 1000).percent == percent


def test_a_source_is_a_link_to_a_document_or_from_one_or_an_annotated_date():
    assert quality("""
        :links a cidoc:E21_Person ; cidoc:P70i_is_documented_in :sale .
        :named a cidoc:E21_Person ; gmn:P11i_3_has_spouse :spouse .
        :annotated a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "1400" .
        [] rdf:subject :annotated ; rdf:predicate gmn:P98i_1_has_birth_date ; rdf:object "1400" ;
            dcterms:source "A register" .
        :spouse a cidoc:E21_Person .
        :sale a gmn:E31_2_Sales_Contract ; gmn:P70_15_documents_witness :named, :stranger .
    """).sourced == (3, 4)


def test_precision_counts_each_date_once():
    dates = ("1450-03-25", "1500-02-29", "1450-03", "1450", "1450", "1450/1455", "banana")
    uncertain = ("1450s", "a. 1402", "p. 1447", "c. 1410")
    assert quality(attested(*dates, *uncertain)).precisions == [
        ("earliest attestation date", (2, 1, 2, 2, 2, 1, 1))
    ]


def test_open_and_approximate_dates_count_in_the_year_that_they_name_and_as_such():
    periods = quality(attested("a. 1402", "1402", "p. 1403", "c. 1404")).periods
    assert [(each.label, each.attestations, each.uncertain) for each in periods] == [
        ("1402", 2, 1),
        ("1403", 1, 1),
        ("1404", 1, 1),
    ]


def test_periods_are_even_have_no_holes_and_count_a_document_at_its_first_date():
    document = ':d a cidoc:E31_Document ; gmn:P94i_2_has_enactment_date "1455", "1412-05" .'
    periods = quality(attested(1400, 1409, "1410/1430", 1479, "banana") + document).periods
    assert [period.label for period in periods] == [f"14{n}0–14{n}9" for n in range(8)]
    assert [period.attestations for period in periods] == [2, 1, 0, 0, 0, 0, 0, 1]
    assert [period.documents for period in periods] == [0, 1, 0, 0, 0, 0, 0, 0]


def test_stray_years_are_gathered_at_the_ends():
    periods = quality(attested("0145", 1450, 1450, 1451, 1451, 1452, 4150)).periods
    assert [(period.label, period.attestations) for period in periods] == [
        ("up to 1449", 1),
        ("1450", 2),
        ("1451", 2),
        ("1452", 1),
        ("from 1453", 1),
    ]


def test_the_widest_spread_of_years_still_fits():
    periods = quality(attested("-9999", "9999")).periods
    assert sum(period.attestations for period in periods) == 2
    assert len(periods) <= 14
