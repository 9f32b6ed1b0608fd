"""Every expansion is legal CRM, and every statement can be read back from it."""

import functools
import random
from collections import defaultdict
from pathlib import Path

import pytest
import rdflib
from hypothesis import given, settings
from rdflib import RDF, RDFS
from rdflib.plugins.sparql import prepareQuery

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import load_rules
from gmn_toolkit.rdf.namespaces import PREFIXES
from tests.expansion import datasets
from tests.expansion.datasets import VOCABULARY
from tests.support import (
    CRM,
    EX,
    GMN,
    ROOT,
    expanded,
    gmn,
    reference,
    rule_ids,
    turtle,
    unlabelled,
    write,
)

LIFE_RULES = load_rules(["input"]).keys()


@functools.cache
def query(pattern):
    return prepareQuery(
        f"PREFIX c: <{CRM}> SELECT ?s ?v {{ {pattern.replace('cidoc:', 'c:')} }}", initNs=PREFIXES
    )


def recovered(graph, term):
    subjects, _, pattern = VOCABULARY[term]
    openings = tuple(f"{EX}{name.partition(':')[2]}-" for name in subjects)
    rows = graph.query(query(pattern))
    return {
        (s, v) for s, v in rows if str(s).startswith(openings) and "/" not in s.removeprefix(EX)
    }


def assert_lossless(statements):
    text = datasets.as_turtle(statements)
    entered, output = turtle(text), unlabelled(write("in.ttl", text), "--include-internal")
    for term in VOCABULARY:
        assert recovered(output, term) == set(entered.subject_objects(rdflib.URIRef(GMN + term))), (
            term
        )
    return entered, output


def test_the_table_has_every_released_shortcut():
    """Until it is released, a new shortcut is covered by the sample of ``gmn ontology check``."""
    shortcuts = {term[len(GMN) + 1 : -1] for term in Ontology.load().shortcuts}
    numbers = {"marriage_number_for_subject", "marriage_number_for_spouse", "wedding_number"}
    lists = [path.read_text("utf-8") for path in ROOT.glob("tests/release/*/terms.txt")]
    released = {name.removeprefix("gmn:") for text in lists for name in text.split()} & shortcuts
    assert "P97_1_has_father" in released
    assert released <= set(VOCABULARY) | numbers | {"stated_age", "marriage_date"} <= shortcuts


def ages_on_every_link():
    """An age of its own on each link from a document to a person."""
    links = [
        (subject, term, value)
        for subject, term, value in datasets.every_use()
        if value.startswith(":E21_Person") and not subject.startswith((":E21", ":E22", ":E74"))
    ]
    ages = {(subject, value, age) for age, (subject, _, value) in enumerate(links)}
    notes = (f"{s} gmn:{t} {v} {{| gmn:stated_age {n} |}} .\n" for n, (s, t, v) in enumerate(links))
    return datasets.as_turtle(links) + "".join(notes), ages


def test_a_stated_age_can_be_read_back_from_every_link_to_a_person():
    text, ages = ages_on_every_link()
    rows = expanded(write("in.ttl", text)).query(
        f"""PREFIX c: <{CRM}> SELECT ?document ?person ?age {{
        [] c:P2_has_type <{GMN}statement_of_age> ; c:P140_assigned_attribute_to ?person ;
           c:P70i_is_documented_in ?document ; c:P141_assigned/c:P90_has_value ?age }}"""
    )
    assert len(ages) > 100
    assert {(d.replace(EX, ":"), p.replace(EX, ":"), int(age)) for d, p, age in rows} == ages


def test_every_use_of_every_shortcut_can_be_read_back():
    assert_lossless(datasets.every_use())


def test_every_use_is_legal_under_the_official_rdfs():
    crm = rdflib.Graph().parse(reference("cidoc-crm-7.1.3.rdf"))
    uses = write("in.ttl", datasets.as_turtle(datasets.every_use()))
    annotated = write(
        "more.ttl",
        """:p a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "c. 1400" {| dcterms:source "f. 3" |} ;
            gmn:P11i_3_has_spouse :q {| gmn:marriage_date "after 1420" |} .
        :d a gmn:Will ; gmn:documents_amount "12 l. 10 s.", "5 dc." ; gmn:documents_term "8 months" .
        """
        + ages_on_every_link()[0],
    )
    output = expanded(uses, annotated, ROOT / "examples/clean.ttl", "--include-internal")

    def classes(node):
        own = output.objects(node, RDF.type)
        return {above for term in own for above in crm.transitive_objects(term, RDFS.subClassOf)}

    assert not [
        term
        for term in output.objects(None, RDF.type)
        if CRM in term and (term, None, None) not in crm
    ]
    checked = [triple for triple in output if triple[1].startswith(CRM)]
    assert len(checked) > 1000
    for subject, predicate, value in checked:
        assert crm.value(predicate, RDFS.domain) in classes(subject), (subject, predicate)
        kinds = {RDFS.Literal} if isinstance(value, rdflib.Literal) else classes(value)
        assert crm.value(predicate, RDFS.range) in kinds, (predicate, value)


@settings(max_examples=10)
@given(datasets.statements())
def test_random_data_conforms_and_can_be_read_back(statements):
    entered, output = assert_lossless(statements)
    output.serialize("out.nt", format="nt", encoding="utf-8")
    # Random lives and families contradict each other, in the input as in the output.
    assert set(rule_ids("validate", "--crm", "out.nt")) <= LIFE_RULES
    assert stood_for(output) == rightful_ties(entered)


SIDES = {
    "P70_4_documents_sellers_procurator": ("sellers_procurator", "is_represented_by"),
    "P70_5_documents_buyers_procurator": ("buyers_procurator", "is_represented_by"),
    "P70_6_documents_sellers_guarantor": ("sellers_guarantor", "is_guaranteed_by"),
    "P70_7_documents_buyers_guarantor": ("buyers_guarantor", "is_guaranteed_by"),
    "P70_9_documents_payment_provider_for_buyer": ("buyers_payer", "has_payment_provided_by"),
    "P70_10_documents_payment_recipient_for_seller": ("sellers_payee", "has_payment_received_by"),
}


def rightful_ties(entered):
    terms, ties = rdflib.Namespace(GMN), defaultdict(set)
    for term, (role, relation) in SIDES.items():
        side = "P70_1_indicates_seller" if "seller" in role else "P70_2_documents_buyer"
        for sale, agent in entered.subject_objects(terms[term]):
            parties = set(entered.objects(sale, terms[side]))
            for party in parties:
                if len(parties) == 1 or (party, terms[relation], agent) in entered:
                    ties[sale, terms[f"role_{role}"], agent].add(party)
    return ties


def stood_for(output):
    crm, ties = rdflib.Namespace(CRM), defaultdict(set)
    for role, party in output.subject_objects(crm.P17_was_motivated_by):
        sale = output.value(None, crm.P70_documents, output.value(None, crm.P9_consists_of, role))
        agent = output.value(role, crm.P14_carried_out_by)
        ties[sale, output.value(role, crm.P2_has_type), agent].add(party)
    return ties


@pytest.mark.parametrize("suffix", ["ttl", "nt", "rdf", "jsonld"])
def test_order_does_not_matter_and_expanding_again_changes_nothing(suffix):
    lines = datasets.as_turtle(datasets.every_use()).splitlines()
    lines += [
        '[] a cidoc:E21_Person ; gmn:P1_1_has_name "Twin" ; gmn:P98i_1_has_birth_date "1400" .',
        '[] a cidoc:E21_Person ; gmn:P1_1_has_name "Twin" ; gmn:P98i_1_has_birth_date "1400" .',
        ':p a cidoc:E21_Person ; gmn:P11i_3_has_spouse [ gmn:P1_1_has_name "Anon" ] .',
        '[] a gmn:E31_1_Contract ; gmn:P70_15_documents_witness :p ; dcterms:subject ( "a" "a" ) .',
    ]
    shuffled = random.Random(1).sample(lines, len(lines))
    runs = (
        (write("a.ttl", "\n".join(lines)), f"first.{suffix}"),
        (write("b.ttl", "\n".join(shuffled)), f"shuffled.{suffix}"),
        (f"first.{suffix}", f"again.{suffix}"),
    )
    assert [gmn("expand", source, "-o", target).code for source, target in runs] == [0, 0, 0]
    assert len({Path(target).read_bytes() for _, target in runs}) == 1
