"""Headings, class names, dates and numbers, as people spell them."""

import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.identifiers import DEFAULT_PREFIXES
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, RDFS, prefixed
from gmn_toolkit.rdf.terms import local_name, text_of
from gmn_toolkit.readers.tables.sheets import column_letter
from gmn_toolkit.readers.tables.spelled_dates import date_readings
from gmn_toolkit.readers.tables.spelled_numbers import number_readings
from gmn_toolkit.readers.tables.vocabulary import Vocabulary


@pytest.fixture(scope="module")
def vocabulary():
    return Vocabulary(Ontology.load())


def test_every_shortcut_is_found_by_each_of_its_names(vocabulary):
    ontology = vocabulary.ontology
    for term in ontology.shortcuts:
        label = ontology.label(term)
        names = (
            prefixed(term),
            local_name(term),
            label,
            ontology.plain_label(term),
            f"GMN:{label}",
        )
        for name in (text_of(term), *names, *map(str.upper, names)):
            assert vocabulary.properties.find(name, DEFAULT_PREFIXES) == term, name


def test_every_crm_term_is_found_by_its_name(vocabulary):
    ontology = vocabulary.ontology
    for term in ontology.crm_properties:
        assert vocabulary.properties.find(local_name(term), {}) == term
    for term in (term for term in ontology.classes if term in CRM):
        assert vocabulary.classes.find(prefixed(term), DEFAULT_PREFIXES) == term


@pytest.mark.parametrize(
    ("heading", "term"),
    [
        ("has title", GMN.P102_1_has_title),
        ("CIDOC-CRM:has title", CRM.P102_has_title),
        ("crm:P102_has_title", CRM.P102_has_title),
        ("Genoese Merchant Networks:P1.1 has name", GMN.P1_1_has_name),
        ("http://example.org/gmn/ontology/P1_1_has_name", GMN.P1_1_has_name),
        ("documents seller’s procurator", GMN.P70_4_documents_sellers_procurator),
        ("Dublin Core:Alternative Title", DCTERMS.alternative),
        ("Dublin Core:Is Part Of", DCTERMS.isPartOf),
        ("Title", DCTERMS.title),
        ("rdfs:comment", RDFS.comment),
        ("forms part of", None),  # P9i, P46i and P106i
        ("P11_has_name", None),
        ("dcterms:titel", None),
        ("Friend of a Friend:title", None),
    ],
)
def test_headings(vocabulary, heading, term):
    assert vocabulary.properties.find(heading, DEFAULT_PREFIXES) == term


@pytest.mark.parametrize(
    ("heading", "term"),
    [
        ("name", GMN.P1_1_has_name),
        ("Father", GMN.P97_1_has_father),
        ("birth date", GMN.P98i_1_has_birth_date),
        ("date of birth", GMN.P98i_1_has_birth_date),
        ("seller", GMN.P70_1_indicates_seller),
        ("notes", GMN.P3_1_has_editorial_note),
        ("gmn:P1_1_has_nam", GMN.P1_1_has_name),
        ("dcterms:titel", DCTERMS.title),
        ("xyzzy", None),
    ],
)
def test_suggestions(vocabulary, heading, term):
    assert vocabulary.properties.suggest(heading) == term


@pytest.mark.parametrize(
    ("name", "term"),
    [
        ("Persons", CRM.E21_Person),
        ("sales contracts", GMN.E31_2_Sales_Contract),
        ("Regional Provenance", GMN.E74_1_Regional_Provenance),
        ("Social Categories", GMN.E74_2_Social_Category),
        ("E31.4 Cession of Rights Contrac", GMN.E31_4_Cession_of_Rights_Contract),
        ("Sheet1", None),
        ("Rules", None),
    ],
)
def test_sheet_names(vocabulary, name, term):
    assert vocabulary.class_of_sheet(name) == term


def test_column_letters():
    assert list(map(column_letter, (0, 25, 26, 701, 16383))) == ["A", "Z", "AA", "ZZ", "XFD"]


DATES = {
    "1450-03-25": [
        *("25/03/1450", "25.3.1450", "25-03-1450", "03/25/1450", "1450/3/25", "25.III.1450"),
        *("25 March 1450", "March 25, 1450", "25th of March, 1450", "25-Mar-1450", "Mar. 25 1450"),
        *("25 marzo 1450", "1450 marzo 25", "1450, 25 marzo", "die 25 martii 1450", "25 März 1450"),
        *(
            "25 de marzo de 1450",
            "1450-03-25 00:00:00",
            "25/03/1450 0:00",
            "Monday, March 25, 1450",
        ),
    ],
    "1450-01-01": [
        "1° gennaio 1450",
        "1º gen. 1450",
        "1er janvier 1450",
        "1 Januarii 1450",
        "1/1/1450",
    ],
    "1450-09-08": ["8 7bre 1450", "8 sett. 1450", "8 Sept 1450", "8 septembris 1450"],
    "1450-03": ["marzo 1450", "March 1450", "03/1450", "1450 Mar"],
    "1450": ["1450.0", "1,450", "1.450"],
    "0950": ["950"],
    "1500-02-29": ["29 February 1500", "29/02/1500"],
    "1450/1455": ["1450-1455", "1450 – 1455"],
    "1450-03/1451-04-20": ["marzo 1450 - 20/04/1451"],
    "1450-03-25T10:30:00": ["25/03/1450 10:30"],
}


@pytest.mark.parametrize(("text", "iso"), [(t, iso) for iso, texts in DATES.items() for t in texts])
def test_dates(text, iso):
    assert date_readings(text, None) == (iso,)


@pytest.mark.parametrize(
    "text",
    [
        *("31 February 1450", "29/02/1450", "25/03/50", "c. 1450", "1450?", "ante marzo 1450"),
        *("1402/03", "1450-", "marzo 1450-", "3 jui 1450", "45000", "1450.03", "25 marzo", "50"),
        *("25 marzo 1450/1", "3-4 marzo 1450", "3 id. mar. 1450", "di 1450"),
    ],
)
def test_what_is_not_plainly_a_date_is_not_read(text):
    assert date_readings(text, None) == ()


def test_a_declared_order_is_not_overruled():
    assert date_readings("03/25/1450", "dmy") == ()


@given(st.dates(datetime.date(1000, 1, 1), datetime.date(1999, 12, 31)))
def test_a_date_in_figures_has_two_readings_exactly_when_day_and_month_can_swap(day):
    text = f"{day.day}/{day.month}/{day.year}"
    readings = date_readings(text, None)
    assert readings[0] == day.isoformat()
    assert len(readings) == 1 + (day.day <= 12 and day.day != day.month)
    assert date_readings(text, "dmy") == (day.isoformat(),)


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("450.00", ("450.00",)),
        ("450,50", ("450.50",)),
        ("1.234,5", ("1234.5",)),
        ("1,234.50", ("1234.50",)),
        ("1 234", ("1234",)),
        ("1'234.5", ("1234.5",)),
        ("1.234.567", ("1234567",)),
        ("0,125", ("0.125",)),
        ("1234,567", ("1234.567",)),
        ("1.234", ("1234", "1.234")),
        ("12,500", ("12500", "12.500")),
        ("12.10.6", ()),  # lire, soldi and denari
        ("1,23,4", ()),
        ("450 lire", ()),
    ],
)
def test_numbers(text, readings):
    assert number_readings(text) == readings
