"""Headings, class names, dates and numbers, as people spell them."""

import pytest

from gmn_toolkit.history.spelled_numbers import number_readings
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.identifiers import DEFAULT_PREFIXES
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, RDFS, prefixed
from gmn_toolkit.rdf.terms import local_name, text_of
from gmn_toolkit.readers.tables.sheets import column_letter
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
