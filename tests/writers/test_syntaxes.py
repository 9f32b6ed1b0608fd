import json
import os
from pathlib import Path

import pytest

from gmn_toolkit.system.atomic_files import replacing
from gmn_toolkit.system.errors import GmnError
from tests.expansion.graphs import assert_same, with_hashes
from tests.support import EX, gmn, parse, turtle, write

AWKWARD = r""":p a cidoc:E21_Person, [ rdfs:label "a class with no name" ] ;
    rdfs:label "a \"b\" \\ <c> & ]]> \t\r\n 𝔊 ", ""@la, "  " ; dcterms:extent "1.50"^^xsd:decimal ;
    dcterms:relation <aat:1>, <p/part>, _:a, :typed . :typed a cidoc:E53_Place .
    <p/part> dcterms:relation :p ; cidoc:P82a_begin_of_the_begin "1450", "1450"^^xsd:gYear .
    _:a dcterms:relation _:b . _:b dcterms:relation _:a . _:c dcterms:relation _:c ."""


@pytest.mark.parametrize(
    ("suffix", "syntax"), [("ttl", "turtle"), ("nt", "nt"), ("rdf", "xml"), ("jsonld", "json-ld")]
)
def test_other_statements_pass_through_every_syntax_unchanged(suffix, syntax):
    assert gmn("expand", write("in.ttl", AWKWARD), "-o", f"out.{suffix}").code == 0
    assert_same(parse(Path(f"out.{suffix}").read_bytes(), syntax), turtle(AWKWARD))


def test_json_ld_nests_a_records_nodes_under_it():
    given = ':p a cidoc:E21_Person ; gmn:P11i_1_earliest_attestation_date "1431-02-17" ; gmn:P1_1_has_name "Luca" .'
    document = json.loads(gmn("expand", write("in.ttl", given), "--to", "json-ld").out)
    event = with_hashes(EX + "p/event/earliest_{1431-02-17|earliest}")
    del document["@context"]
    assert document == {
        "@id": f"{EX}p",
        "@type": "cidoc:E21_Person",
        "rdfs:label": "Luca",
        "cidoc:P11i_participated_in": [
            {
                "@id": event,
                "@type": "cidoc:E5_Event",
                "cidoc:P4_has_time-span": {
                    "@id": f"{event}/timespan",
                    "@type": "cidoc:E52_Time-Span",
                    "cidoc:P82a_begin_of_the_begin": "1431-02-17",
                },
            }
        ],
        "cidoc:P1_is_identified_by": [
            {
                "@id": with_hashes(EX + "p/appellation/name/{Luca|name}"),
                "@type": "cidoc:E41_Appellation",
                "cidoc:P190_has_symbolic_content": "Luca",
                "cidoc:P2_has_type": {
                    "@id": "http://vocab.getty.edu/aat/300404650",
                    "@type": "cidoc:E55_Type",
                    "rdfs:label": {"@value": "name", "@language": "en"},
                },
            }
        ],
    }


@pytest.mark.parametrize(
    "statement", [r':p rdfs:label "\u0007" .', ':p <https://example.org/1> "x" .']
)
def test_what_xml_cannot_hold_is_refused(statement):
    run = gmn("expand", write("in.ttl", statement), "-o", "out.rdf")
    assert (run.code, Path("out.rdf").exists()) == (2, False)
    assert "Write Turtle" in run.err


@pytest.mark.parametrize(
    ("cause", "seen"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, os.strerror(28)), GmnError)],
)
def test_ctrl_c_or_a_full_disk_leaves_the_earlier_file_whole(cause, seen):
    path = write("out/data.nt", "earlier")
    with pytest.raises(seen), replacing(path) as stream:
        stream.write(b"half")
        raise cause
    assert [(each.name, each.read_text()) for each in path.parent.iterdir()] == [
        ("data.nt", "earlier")
    ]
