"""Tables against the Turtle that says the same, and what is reported about them."""

import csv
import gzip
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from rdflib import URIRef

from tests.support import CRM, EX, ROOT, expanded, gmn, report, rule_ids, write

BASE = ("--base", EX)
TABLE = """\
id,class,has name,has name from source @la,gender,has birth date,has spouse,has occupation,\
documents buyer,documents sale price amount
p1,Person,"Cavassa, Nicolò",Nicolaus  Cavacia,male,1401-03-25,p2,merchant|silk weaver,,
p2,Person,Marietta,,female,1410,,,,
c1,Sales Contract,,,,,,,p1|p2,1250.50
"""
TURTLE = """
:p1 a cidoc:E21_Person ; gmn:P1_1_has_name "Cavassa, Nicolò" ; gmn:P2_1_gender aat:300189559 ;
    gmn:P1_2_has_name_from_source "Nicolaus  Cavacia"@la ; gmn:P11i_3_has_spouse :p2 ;
    gmn:P98i_1_has_birth_date "1401-03-25"^^xsd:date ;
    gmn:P107i_3_has_occupation "merchant", "silk weaver" .
:p2 a cidoc:E21_Person ; gmn:P1_1_has_name "Marietta" ; gmn:P2_1_gender aat:300189557 ;
    gmn:P98i_1_has_birth_date "1410"^^xsd:gYear .
:c1 a gmn:E31_2_Sales_Contract ; gmn:P70_2_documents_buyer :p1, :p2 ;
    gmn:P70_16_documents_sale_price_amount 1250.50 .
"""


def output(*arguments, stdin=b""):
    run = gmn("expand", *arguments, *BASE, "--to", "turtle", stdin=stdin)
    assert run.code == 0, run.err
    return run.out


def assert_same(table, turtle, *flags):
    assert output(write("t.csv", table), *flags) == output(write("t.ttl", turtle), *flags)


def findings(table, *flags):
    return report("validate", write("t.csv", table), *BASE, *flags)["findings"]


def saved(table=TABLE, cell=str, **dialect):
    text = io.StringIO()
    rows = [map(cell, row) for row in csv.reader(io.StringIO(table))]
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


ITALIAN = saved(delimiter=";").replace("1250.50", "1.250,50").replace("1401-03-25", "25/03/1401")
SAVED_FORMS = {
    "clean.csv": TABLE,
    "mark.csv": TABLE.encode("utf-8-sig"),
    "unicode-text.tsv": saved(delimiter="\t").encode("utf-16"),
    "tabs.csv": saved(delimiter="\t"),
    "italian.csv": ITALIAN.encode("cp1252"),
    "hint.csv": "sep=;\r\n" + ITALIAN,
    "mac.csv": saved(lineterminator="\r").encode("mac_roman"),
    "title.csv": "Persons; a list, by us\nTitle,Draft,Date,2024\n,,,\n\n" + TABLE,
    "gaps.csv": TABLE.replace("\n", ",,\n\n,,,\n"),
    "margin.csv": "".join(f",{line}\n" for line in TABLE.splitlines()),
    "spaces.csv": saved(cell=lambda text: f" {text}\xa0"),
    "spaced-quotes.csv": saved(quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "inner-spaces.csv": TABLE.replace(", Nicolò", ",\xa0 Nicolo\u0300").replace("k w", "k  w"),
    "header-again.csv": TABLE.replace("\np2", "\n" + TABLE.partition("\n")[0] + "\np2"),
    "packed.csv.gz": gzip.compress(TABLE.encode()),
}


@pytest.mark.parametrize("name", SAVED_FORMS)
def test_a_table_gives_the_same_bytes_as_turtle_however_it_was_saved(name):
    assert output(write(name, SAVED_FORMS[name])) == output(write("t.ttl", TURTLE))


def test_standard_input():
    assert output("-", "--from", "csv", stdin=TABLE.encode()) == output(write("t.ttl", TURTLE))


def test_the_examples_build_with_no_finding():
    assert rule_ids("build", ROOT / "examples" / "tables", *BASE, "-o", "out.ttl") == []


@given(st.text('ab ,;"\n\t\\é', min_size=1).map(str.strip).filter(bool), st.sampled_from(",;\t"))
def test_any_text_survives_quoting(text, separator):
    with open("t.csv", "w", newline="", encoding="utf-8") as file:  # noqa: PTH123
        csv.writer(file, delimiter=separator).writerows([["id", "has note"], ["p", text]])
    notes = expanded("t.csv", *BASE).objects(URIRef(EX + "p"), URIRef(CRM + "P3_has_note"))
    assert list(map(str, notes)) == [text]


def test_quotation_marks_in_a_cell_that_was_not_quoted_are_kept():
    turtle = r':p a cidoc:E21_Person ; gmn:P1_1_has_name "\"Il Moro\" Doria" .'
    assert_same('id,class,has name\np,Person,"Il Moro" Doria\n', turtle)


def test_an_unclosed_quotation_mark_does_not_swallow_the_rows_below():
    run = gmn("validate", write("t.csv", 'id,has name\np,"Luca\nq,"Maria"\n'))
    assert run.code == 2
    assert "t.csv, line 2" in run.err


@pytest.mark.parametrize("content", ["", "\n\n", "nome,cognome\nLuca,Pinasco\n"])
def test_a_file_with_no_table_is_refused(content):
    run = gmn("validate", write("t.csv", content))
    assert run.code == 2
    assert "has no table" in run.err


@pytest.mark.parametrize("row", ["Totale,,450", "Summa,,2", "Sum,,450 lire", "Note: rounded,,"])
def test_a_row_of_totals_is_no_record(row):
    table = f"id,class,documents sale price amount,has name\np,Person,,Luca\n{row}\n"
    assert [(each["rule"], each["source"]["row"]) for each in findings(table)] == [
        ("row-not-read", 3)
    ]


def test_a_language_that_is_none_is_reported_once():
    table = "id,class,has name @latinissimus\np,Person,Luca\nq,Person,Maria\n"
    assert [each["rule"] for each in findings(table)] == ["language-invalid"]


def test_a_second_table_has_its_own_header():
    assert_same(
        "id,class,has name\np,Person,Luca\n\nclass,id,has title\nDocument,d,Deed\n",
        ':p a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" .'
        ':d a cidoc:E31_Document ; gmn:P102_1_has_title "Deed" .',
    )


def test_a_finding_names_row_line_and_column():
    table = 'Title\n\nid,class,has name,has birth date\np,Person,"Lu\nca",\nq,Person,Maria,soon\n'
    (finding,) = [each for each in findings(table) if each["rule"] == "date-invalid"]
    assert finding["source"] == {"file": "t.csv", "row": 5, "line": 6, "column": "D"}
    assert finding["value"] == "soon"


def test_an_unknown_column_is_reported_once_and_without_its_values():
    (finding,) = findings("id,class,editorial notes\np,Person,SECRET1\nq,Person,SECRET2\n")
    assert finding["suggestion"] == "gmn:P3_1_has_editorial_note"
    assert finding["source"]["column"] == "C"
    assert "SECRET" not in str(finding)


def test_a_column_can_be_left_out_on_purpose():
    assert_same("id,class,# checked by\np,Person,AB\n", ":p a cidoc:E21_Person .")


def test_a_misspelt_class_is_one_finding():
    table = "id,class,has name,has father\np,Persn,Luca,\nq,Person,Maria,p\n"
    assert [(each["rule"], each["suggestion"]) for each in findings(table)] == [
        ("unknown-term", "cidoc:E21_Person")
    ]


def test_a_former_name_is_read_and_reported():
    table = "id,class,mentions person\nd,Document,p\np,Person,\n"
    assert [each["rule"] for each in findings(table)] == ["former-name"]


def test_rows_with_no_id_are_separate_records():
    graph = expanded(write("t.csv", "class,has name\nPerson,Luca\nPerson,Luca\nPerson,\n"))
    assert len(set(graph.subjects(None, URIRef(CRM + "E21_Person")))) == 2


def test_a_name_where_an_id_belongs_is_reported():
    table = "id,class,has father\np,Person,Luca Pinasco\n"
    assert [each["rule"] for each in findings(table)] == ["link-expected"]


@pytest.mark.parametrize(("order", "date"), [("dmy", "1450-04-03"), ("mdy", "1450-03-04")])
def test_date_order_settles_a_date(order, date):
    turtle = f':p a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "{date}"^^xsd:date .'
    assert_same("id,class,has birth date\np,Person,03/04/1450\n", turtle, "--date-order", order)


def test_other_cells_do_not_settle_a_date():
    table = "id,class,has birth date\np,Person,25/03/1450\nq,Person,03/04/1450\n"
    assert [each["rule"] for each in findings(table)] == ["date-ambiguous"]


def test_a_julian_leap_day_reaches_its_rule():
    table = "id,class,has birth date\np,Person,29 February 1500\n"
    assert [(each["rule"], each["value"]) for each in findings(table)] == [
        ("date-julian", "1500-02-29")
    ]


def test_a_datatype_in_the_heading_settles_a_point():
    assert_same(
        "id,class,documents sale price amount ^^xsd:decimal\nc,Sales Contract,1.125\n",
        ":c a gmn:E31_2_Sales_Contract ; gmn:P70_16_documents_sale_price_amount 1.125 .",
    )


def test_crm_and_dublin_core_columns():
    assert_same(
        "id,class,P82a begin of the begin,P90_has_value,dcterms:source,rdfs:seeAlso\n"
        't,Time-Span,25 March 1450,,f. 3r,https://example.net/x\nd,Dimension,,"2,5",,\n',
        ':t a cidoc:E52_Time-Span ; cidoc:P82a_begin_of_the_begin "1450-03-25"^^xsd:date ;'
        'dcterms:source "f. 3r" ; rdfs:seeAlso <https://example.net/x> .'
        ":d a cidoc:E54_Dimension ; cidoc:P90_has_value 2.5 .",
    )


MARRIAGES = "id,class,has spouse,marriage number for subject\nq,Person\nr,Person\np,Person,q|r,"


def test_marriage_numbers_follow_the_order_of_the_spouses():
    assert_same(
        MARRIAGES + "|2",
        ":q a cidoc:E21_Person . :r a cidoc:E21_Person ."
        ":p a cidoc:E21_Person ; gmn:P11i_3_has_spouse :q, :r ."
        "[] rdf:subject :p ; rdf:predicate gmn:P11i_3_has_spouse ; rdf:object :r ;"
        "gmn:marriage_number_for_subject 2 .",
    )


def test_one_marriage_number_for_two_spouses_is_not_placed():
    assert "cell-not-read" in [each["rule"] for each in findings(MARRIAGES + "2")]


BULK_EXPORT = """\ufeff\
o:id,o:resource_template,o:resource_class,o:owner,o:is_public,o:item_set/o:id,o:title,\
gmn:P1_1_has_name @it,gmn:P1_1_has_name @it,gmn:P1_1_has_name [private],gmn:P97_1_has_father,\
gmn:P96_1_has_mother ^^resource:item,gmn:P3_1_has_editorial_note,remarks §private
7,Person,crm:E21_Person,ed@example.org,true,1,SECRET,Luca | Luchino,Luchetto,SECRET,\
https://x.example/o/admin/item/8 Oberto,https://x.example/o/s/genoa/item/9 SECRET,#REF!,SECRET
8,Person,crm:E21_Person,ed@example.org,1,1,Oberto,Oberto,,,,,SECRET,
9,Person,crm:E21_Person,ed@example.org,false,1,SECRET,SECRET,,,https://x.example/o/api/items/8 O,,,
10,Person,SECRET,ed@example.org,,1,SECRET,#N/A,,,SECRET SECRET,,,
"""


def test_a_bulk_export_gives_its_public_part():
    assert_same(
        BULK_EXPORT,
        '<7> a cidoc:E21_Person ; gmn:P1_1_has_name "Luca"@it, "Luchino"@it, "Luchetto"@it ;'
        'gmn:P97_1_has_father <8> . <8> a cidoc:E21_Person ; gmn:P1_1_has_name "Oberto"@it .',
    )


def test_what_is_private_is_counted_and_not_reported():
    result = report("validate", write("t.csv", BULK_EXPORT), *BASE)
    assert result["findings"] == []
    assert result["withheld"] == {"records": 2, "values": 2, "links": 1, "notes": 1}
    assert "SECRET" not in str(result)


def test_a_private_title_does_not_leak_through_a_text_column():
    link = "https://x.example/admin/item/8 SECRET"
    assert_same(
        "o:id,class,o:is_public,has name,dcterms:description,dcterms:relation\n"
        f"7,Person,1,{link},{link},{link}\n8,Person,0,SECRET,,\n",
        "<7> a cidoc:E21_Person .",
    )


def test_include_internal_keeps_private_rows_and_columns():
    assert_same(
        "o:id,o:resource_class,o:is_public,has name [private]\n7,Person,0,Luca\n",
        '<7> a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" .',
        "--include-internal",
    )


@pytest.mark.parametrize("heading", ["o:is_pubic", "has name [privat]", "comment"])
def test_a_heading_that_may_hide_something_private_stops_the_build(heading):
    assert [each["rule"] for each in findings(f"id,class,{heading}\np,Person,0\n")] == [
        "unknown-column"
    ]


def test_a_link_to_an_omeka_page_meets_the_item_of_a_json_export():
    assert_same(
        "id,class,has father\np,Person,https://x.example/admin/item/8 Oberto\n",
        ":p a cidoc:E21_Person ; gmn:P97_1_has_father <https://x.example/api/items/8> .",
    )


def test_a_link_to_another_omeka_site_does_not_meet_a_row():
    table = "o:id,class,has father\n7,Person,https://y.example/admin/item/8 O\n8,Person,\n"
    graph = expanded(write("t.csv", table), "--base", "https://x.example/api/items/")
    fathers = graph.objects(None, URIRef(CRM + "P97_from_father"))
    assert list(map(str, fathers)) == ["https://y.example/api/items/8"]


def test_the_label_after_an_address_is_kept():
    table = "id,class,has loconym ^^uri\np,Person,https://example.net/recco Recco in Liguria\n"
    text = output(write("t.csv", table))
    assert "<https://example.net/recco>" in text
    assert '"Recco in Liguria"' in text


@pytest.mark.parametrize("names", [("a.csv", "b.csv"), ("b.csv", "a.csv")])
def test_links_meet_an_identifier_or_omeka_id_in_any_file(names):
    write("a.csv", "id,class,has father,has mother\np,Person,ASG-1,12\n")
    write("b.csv", "id,o:id,class,Dublin Core:Identifier\nf,11,Person,ASG-1\nm,12,Person,\n")
    turtle = (
        ":p a cidoc:E21_Person ; gmn:P97_1_has_father :f ; gmn:P96_1_has_mother :m ."
        ':f a cidoc:E21_Person ; dcterms:identifier "ASG-1" . :m a cidoc:E21_Person .'
    )
    assert output(*names) == output(write("t.ttl", turtle))


def test_an_identifier_that_two_rows_share_names_neither():
    table = "id,class,dcterms:identifier,has father\nf,Person,x1,\ng,Person,x1,\np,Person,,x1\n"
    assert [each["rule"] for each in findings(table)] == ["link-undescribed"]
