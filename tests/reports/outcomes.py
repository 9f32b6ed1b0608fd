"""Outcomes to make reports from."""

from dataclasses import replace
from functools import cache

from gmn_toolkit.model.findings import Finding, Source
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import load_rules
from gmn_toolkit.pipeline.run import Pipeline
from tests.support import write

# A violation on line 4, a warning with a suggestion on 7, a hint on 8, a warning on a document.
PEOPLE = """
:oberto a cidoc:E21_Person ; gmn:P1_1_has_name "Oberto Doria" ; cidoc:P70i_is_documented_in :sale ;
    gmn:P98i_1_has_birth_date "1410/1415" ; gmn:P3_1_has_editorial_note "A secret" ;
    gmn:P11i_1_earliest_attestation_date "1475" ;
    gmn:P11i_2_latest_attestation_date "1450" .
:nicolo a cidoc:E21_Person ; gmn:P1_1_has_name "Nicolò Grillo" ;
    gmn:P1_3_has_patrilineal_name "Nicolò Grillo q.Luca" ;
    gmn:P11i_3_has_spouse :eliana .
:eliana a cidoc:E21_Person ; gmn:P1_1_has_name "Eliana Vento" .
:sale a gmn:E31_2_Sales_Contract ; gmn:P102_1_has_title "Sale of a mule" ;
    gmn:P70_1_indicates_seller :nicolo ; gmn:P70_2_documents_buyer :eliana ;
    gmn:P70_16_documents_sale_price_amount 12.0 ; gmn:P70_3_documents_transfer_of :mule .
:mule a gmn:E22_2_Moveable_Property ; gmn:P1_1_has_name "A grey beast" .
"""
PEOPLE_RULES = ["date-order", "patronymic-spacing", "price-no-currency", "marriage-one-sided"]
SOUND = ':eliana a cidoc:E21_Person ; gmn:P1_1_has_name "Eliana Vento" .'
MARKUP = """</script></title><img src=x onerror=alert(1)>"'&amp;{{7*7}}[a](javascript:alert(1))|`"""

ontology = cache(Ontology.load)
rules = cache(lambda: load_rules(["input"]))


def checked(turtle, name="people.ttl", **options):
    return Pipeline(Options(**options), ontology=ontology()).build([write(name, turtle)])


def finding(rule="date-order", **fields):
    said = Finding(
        rule=rule,
        severity=rules()[rule].severity,
        stage="input",
        problem="It is wrong.",
        remedy="Mend it.",
        focus="https://example.org/oberto",
        record="Oberto",
        source=Source("people.ttl", 4),
    )
    return replace(said, **fields)


def filled_with(text, **fields):
    """A finding with this text wherever users' text can stand."""
    names = "problem focus path value suggestion record record_class path_label value_label"
    texts = dict.fromkeys(names.split(), text)
    return finding(**{**texts, "source": Source(text, 4, text, 4, text), **fields})


def outcome_of(findings, command="ontology check", **fields):
    return Outcome(command, ["people.ttl"], findings, rules(), ontology(), **fields)
