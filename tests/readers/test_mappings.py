"""Mapped tables against the plain tables that say the same, and what is reported about them."""

import csv
import io
import re

import openpyxl
import pytest

from benchmarks.mapped import write_tables
from tests.one_ontology import one_ontology  # noqa: F401
from tests.support import EX, gmn, report, write

PERSON = '[table.records.person]\nid = "{N}"\nclass = "Person"\n'
SALE = """
[table.records.sale]
class = "Sales Contract"
"has title" = "{Title}"
"indicates seller" = "@seller"
"documents transfer of" = { value = "@sold", "stated age" = "{Age}" }
[table.records.seller]
id = "{sID}"
class = "Person"
"has name" = "{Seller}"
[table.records.sold]
class = "Person"
"has name" = "{Sold}"
"""
SALES = "Title,sID,Seller,Sold,Age\nnr. 1,s1,Luca,Maria,20\nnr. 2,s1,Luca,Maria,\nnr. 3,,,Anna,9\n"


def arguments(table, mapping, name="t.csv"):
    if isinstance(table, str):
        write(name, table)
    path = write("m.toml", f'[[table]]\nfile = "t.*"\n{mapping}')
    return name, "--mapping", path, "--base", EX


def output(*given):
    run = gmn("expand", *given, "--to", "ntriples")
    assert run.code == 0, run.err
    return run.out


def mapped(table, mapping, *flags):
    return output(*arguments(table, mapping), *flags)


def plain(table):
    return output(write("plain.csv", table), "--base", EX)


def findings(table, mapping):
    found = report("validate", *arguments(table, mapping))["findings"]
    places = [(each["rule"], each["source"] or {}) for each in found]
    return sorted(f"{rule} {at.get('column') or ''}{at.get('row')}" for rule, at in places)


def addresses(text, name):
    return set(re.findall(rf"<{EX}{name}/[0-9a-f-]+>", text))


SAME = {
    "letters": ("N,,\np,Luca,x", 'ignore = "$C"', '"has name" = "{$B}"', "has name", "Luca"),
    "language": ("N,A\np,Luchas", "", '"has name @la" = "{A}"', "has name @la", "Luchas"),
    "constant": ("N\np", "", '"has name" = "{{Luca}} @ Genoa"', "has name", "{Luca} @ Genoa"),
    "joined": ("N,A,B\np,Maria,—", "", '"has name" = "{A} {B}"', "has name", "Maria —"),
    "optional": ("N,A,B\np,Luca,", "", '"has name" = "{A} {B?}"', "has name", "Luca"),
    "question": ("N,A?\np,Luca", "", '"has name" = "{A?}"', "has name", "Luca"),
    "several": ("N,A\np,x | y", "", '"has name" = "di {A}"', "has name", "di x|di y"),
    "split": ("N,A\np,x; y", "", '"has name" = { value = "{A}", split = ";" }', "has name", "x|y"),
    "match": (
        *("N,A\np,ser Luca (notary)", ""),
        "\"has occupation\" = { value = '{A}', match = '\\((.*)\\)' }",
        *("has occupation", "notary"),
    ),
    "unless": (
        *("N,A,B\np,x,y", ""),
        '"has name" = ["{A}", { value = "{B}", unless = "{A}" }]',
        *("has name", "x"),
    ),
    "empty": ("N,A,B\np,x,ND", 'empty = "ND"', '"has name" = ["{A}", "{B}"]', "has name", "x"),
    "empty like": ("N,A\np,an unnamed man", 'empty = "an unnamed *"', 'title = "{A}"', "#", ""),
    "replace": ("N,A\np,m", '[table.replace.A]\nm = "male"', 'gender = "{A}"', "gender", "male"),
    "titles": ("Us,,\n,Who,\nN,A,B\np,x,", "header = 3", '"has name" = "{A}"', "has name", "x"),
    "separator": ("N;A\np;Doria, L., sr", "", '"has name" = "{A}"', "has name", '"Doria, L., sr"'),
    "case": ("n,NAME\np,x", "", '"has name" = "{Name}"', "has name", "x"),
    "two lines": ('N,"A\n B"\np,x', "", '"has name" = "{A B}"', "has name", "x"),
}


@pytest.mark.parametrize("case", SAME)
def test_a_mapped_table_says_what_the_plain_one_does(case):
    table, settings, key, heading, cell = SAME[case]
    mapping = f"{settings}\n{PERSON}{key}"
    text = mapped(table, mapping, "--fail-on", "warning")
    assert text == plain(f"id,class,{heading}\np,Person,{cell}")


def test_the_benchmark_compares_like_with_like(tmp_path):
    wide, mapping, table = write_tables(5, tmp_path)
    assert output(wide, "--mapping", mapping, "--base", EX) == output(table, "--base", EX)


@pytest.mark.parametrize(
    ("cells", "begins", "ends"),
    [
        ("1447,", "1447-01-01", None),
        (",1402", None, "1402-12-31"),
        (",a. 1402", None, "1402-12-31"),
        ("1400,marzo 1405", "1400-01-01", "1405-03-31"),
    ],
)
def test_limits_make_one_date(cells, begins, ends):
    key = '"has death date" = { after = "{A}", before = "{B}" }'
    text = mapped(f"N,A,B\np,{cells}", PERSON + key)
    for bound, day in (("P82a", begins), ("P82b", ends)):
        assert re.findall(rf'{bound}\w+> "([0-9-]+)', text) == ([day] if day else [])


@pytest.mark.parametrize(
    ("value", "cells", "amount", "currency"),
    [
        ("{A} lire", "150,", "150", "lire"),
        ("{A} lire", "12 l. 10 s.,", "12.5", "lire"),
        ("{A} lire", "50 dc.,", "50", "ducat"),
        ("{A?0} l. {B?0} s.", "12,", "12", "lire"),
        ("{A?0} l. {B?0} s.", "12,5", "12.25", "lire"),
    ],
)
def test_a_cell_may_name_its_own_currency(value, cells, amount, currency):
    mapping = f'[table.records.s]\nclass = "Lease Contract"\n"documents amount" = "{value}"'
    text = mapped(f"A,B\n{cells}", mapping)
    assert re.findall(r'P90_has_value> "([0-9.]+)"', text) == [amount]
    [unit] = re.findall(r"P180_has_currency> (\S+)", text)
    assert re.search(rf'^{re.escape(unit)} .*label> "{currency}', text, re.MULTILINE)


def test_an_approximate_number_keeps_the_mappings_unit():
    mapping = '[table.records.s]\nclass = "Lease Contract"\n"documents term" = "{A} months"'
    assert "unit_year" not in mapped("A\nc. 6", mapping)


def test_records_with_an_id_merge_and_those_without_do_not():
    text = mapped(SALES, SALE)
    assert len(addresses(text, "sold")) == len(addresses(text, "sale")) == 3
    assert addresses(text, "seller") == set()
    assert text.count('P190_has_symbolic_content> "Luca"') == 1
    assert [each for each in findings(SALES, SALE) if "buyer" not in each] == ["sale-no-seller A4"]


@pytest.mark.parametrize(
    ("other", "disagree"),
    [("1450", True), ("before 1399", True), ("before 1402", False), ("c. 1405", False)],
)
def test_rows_with_one_id_may_differ_but_not_contradict(other, disagree):
    found = findings(f"N,A\np,1400\np,{other}", PERSON + '"has birth date" = "{A}"')
    assert ("rows-disagree B3" in found) == disagree


def test_a_vague_first_row_does_not_hide_that_later_ones_contradict():
    found = findings("N,A\np,after 1390\np,1400\np,1450", PERSON + '"has birth date" = "{A}"')
    assert found == ["rows-disagree B4"]


@pytest.mark.parametrize("record", [PERSON, PERSON.replace("id =", '"has name" =')])
@pytest.mark.parametrize(
    ("cells", "found"),
    [("1470,,1460", ["rows-disagree D2"]), ("1460,,1460", []), ("1470,1480,", [])],
)
def test_a_date_is_held_against_the_limits_in_its_row(record, cells, found):
    dates = '"has death date" = ["{A}", "{B}", { before = "{C}" }]'
    assert findings(f"N,A,B,C\nLuca,{cells}", record + dates) == found


@pytest.mark.parametrize("amount", ['"{A} lire"', '"{B}"'])
def test_three_decimals_beside_a_currency_are_never_guessed_but_can_be_declared(amount):
    table = "N,A,B\nd,12.525,12.525 lire"
    mapping = '[table.records.deed]\nid = "{N}"\nclass = "Contract"\n"documents amount%s" = '
    found = findings(table, mapping % "" + amount)
    assert [each[:-3] for each in found if each.startswith("number")] == ["number-ambiguous"]
    assert 'P90_has_value> "12.525"^^' in mapped(table, mapping % " ^^xsd:decimal" + amount)


def test_rows_that_are_alike_stay_apart_across_files():
    write("t.tsv", SALES.replace(",", "\t"))
    text = output("t.tsv", *arguments(SALES + SALES.splitlines()[1], SALE))
    assert len(addresses(text, "sold")) == 7


@pytest.mark.parametrize(("rows", "columns"), [((2, 1, 0), range(5)), ((1, 0, 2), (4, 2, 0, 3, 1))])
def test_addresses_survive_sorting_rows_and_moving_columns(rows, columns):
    header, *body = [line.split(",") for line in SALES.splitlines()]
    lines = [",".join(row[n] for n in columns) for row in (header, *(body[n] for n in rows))]
    assert mapped("\n".join(lines), SALE) == mapped(SALES, SALE)


def test_addresses_survive_the_respelling_of_dates_and_numbers():
    mapping = """[table.records.sale]
        class = "Sales Contract"
        "has enactment date" = "{A}"
        "documents sale price amount" = "{B} lire"
    """
    rows = ("25/03/1450;450,50", "1450-03-25;450.5", "1450-03-25;45.05")
    first, same, other = (addresses(mapped(f"A;B\n{row}", mapping), "sale") for row in rows)
    assert first == same != other


@pytest.mark.parametrize("name", ["Sales Contract", "gmn:E31_2_Sales_Contract"])
def test_addresses_survive_retyping_a_class_in_another_letter_case(name):
    first, *others = (
        addresses(mapped(SALES, SALE.replace("Sales Contract", typed)), "sale")
        for typed in (name, name.lower(), name.upper())
    )
    assert others == [first, first]


def test_a_workbook_gives_the_same_records_as_its_text():
    book = openpyxl.Workbook()
    book.active.append(["Another sheet"])
    sheet = book.create_sheet("Sales")
    for row in csv.reader(io.StringIO(SALES)):
        sheet.append([int(cell) if cell.isdigit() else cell for cell in row])
    book.save("t.xlsx")
    for narrowing in ('sheet = "Sales"', ""):
        assert output(*arguments(None, narrowing + SALE, "t.xlsx")) == mapped(SALES, SALE)
    run = gmn("validate", *arguments(None, 'sheet = "Salse"' + SALE, "t.xlsx"))
    assert (run.code, "table.sheet" in run.err, "“Sales”" in run.err) == (2, True, True)


def test_a_constant_record_is_made_with_those_that_link_to_it():
    mapping = f"""{PERSON}"has loconym" = "@town"
        [table.records.town]
        id = "genoa"
        class = "Place"
    """
    assert mapped("N\np", mapping) == plain("id,class,has loconym\np,Person,genoa\ngenoa,Place,")


def test_annotations_go_with_values_by_position_and_are_not_repeated():
    key = '"has spouse" = { value = "{W}", "marriage number for subject" = "{K}" }'
    table = "id,class,has spouse,marriage number for subject\np,Person,w1|w2,|2"
    assert mapped("N,W,K\np,w1|w2,|2\np,w1|w2,|2", PERSON + key) == plain(table)
    assert "cell-not-read C2" in findings("N,W,K\np,w1|w2,1", PERSON + key)


def test_a_finding_points_to_the_cell_of_its_value():
    keys = '"has birth date" = ["{A}", { before = "{B}" }]\ngender = "{C}"\n"has name" = "x {D}"'
    assert findings("N,A,B,C,D\np,1400,,,\nq,,soon,tall,#REF!", PERSON + keys) == [
        "cell-not-read E3",
        "date-invalid C3",
        "value-not-allowed D3",
    ]


def test_no_filled_cell_vanishes():
    table = "Title,sID,Seller,Sold,Age,Extra,,Year\nnr. 1,s1,Luca,,20,x,y,1400\nnr. 2,s1,,,,,,,z"
    assert [each for each in findings(table, 'ignore = "Year"' + SALE) if "sale-" not in each] == [
        "cell-not-mapped E2",
        "column-not-mapped F1",
        "column-not-mapped G1",
        "row-not-read 3",
    ]


def test_a_placeholder_never_becomes_an_id():
    text = mapped("N,A\n?,Luca\n?,Maria", PERSON + '"has name" = "{A}"')
    assert len(addresses(text, "person")) == 2


@pytest.mark.parametrize(
    ("foot", "skipped"),
    [
        ("Total,,,,29", [5]),
        (",,,,\n,,,,14.5\n,,,,2", [6, 7]),
        (",,,,\nAll of these were checked in 2019.,,,,", [6]),
        ("Note: ages are rounded,,,,", [5]),
        ("Subtotal,,,,29\nnr. 4,s1,Luca,Marta,30", [5]),
        (",,,,\nnr. 4,,,,", []),
        (",,,,\nnr. 4,s1,Luca,Marta,30", []),
    ],
)
def test_totals_and_notes_are_named_and_not_published(foot, skipped):
    found = [each for each in findings(SALES + foot, SALE) if "below" in each]
    assert found == [f"row-below-table {row}" for row in skipped]
    records = sum(line.startswith("nr.") for line in (SALES + foot).splitlines())
    assert len(addresses(mapped(SALES + foot, SALE), "sale")) == records


def test_last_row_silences_totals_but_not_records():
    found = findings(SALES + "Total,,,,29\nnr. 4,s1,Luca,Marta,30", "last_row = 4" + SALE)
    assert [each for each in found if "below" in each] == ["row-below-table 6"]


FAULTS = {
    PERSON + '"has name" = "{Nmae}"': ['records.person."has name"', "t.csv", "“Name”"],
    PERSON + '"has nmae" = "{Name}"': ['records.person."has nmae"', "“has name”"],
    PERSON + '"has name" = "{Twice}"': ["2 columns", "{$C} or {$D}"],
    PERSON + '"has name" = "{$Z}"': ["no column “$Z”"],
    PERSON + '"has name" = "{Name"': ["brace"],
    PERSON + '"has father" = "@persn"': ["“@person”"],
    PERSON + '"has name" = "@person"': ["takes no link"],
    PERSON + '"has name" = { value = "{Name}", match = "(" }': [".match", "regular expression"],
    PERSON + '"has name" = { vlaue = "{Name}" }': [".vlaue", "“value”"],
    PERSON + '"has name" = { before = "{Name}" }': ["make a date"],
    PERSON + '"has spouse" = { value = "{N}", "stated aeg" = "1" }': ["“stated age”"],
    PERSON + '"has name" = [["x"]]': ["must be text"],
    PERSON + '"is public" = "{Private}"': ["means private"],
    PERSON.replace("Person", "Persno"): ["records.person.class", "“Person”"],
    'ignore = ["Nmae"]\n' + PERSON: ["table.ignore", "“Name”"],
    '[table.replace.Nmae]\na = "b"\n' + PERSON: ["replace.Nmae", "“Name”"],
    "haeder = 1\n" + PERSON: ["table.haeder", "“header”"],
    "header = 2\n" + PERSON: ["table.header", "header = 1"],
    'header = "1"\n' + PERSON: ["number of a row"],
    "[[tabel]]": ["“table”"],
    "": ["[table.records.NAME]"],
    "=": ["not valid TOML", "line 3"],
}


@pytest.mark.parametrize("mapping", FAULTS, ids=lambda mapping: FAULTS[mapping][0])
def test_a_fault_names_its_file_key_and_cause(mapping):
    run = gmn("validate", *arguments("N,Name,Twice,Twice,Private\np,Luca,,,", mapping))
    assert run.code == 2
    assert [words for words in ["m.toml", *FAULTS[mapping]] if words not in run.err] == []


@pytest.mark.parametrize(
    "header", ["Nome,Anno,Luogo", "Title,Date,Seller", "ID,Nome,Anno", "Class,Nome,Title"]
)
def test_a_table_with_its_own_headings_gets_one_message(header):
    run = gmn("validate", write("own.csv", header + "\nnobiles,1400,x" * 3))
    assert (run.code, run.err.count("\n")) == (2, 1)
    assert "gmn init own.csv" in run.err


def test_a_file_that_the_mapping_misses_is_told_the_nearest_pattern():
    run = gmn("validate", *arguments(SALES, SALE, "u.csv"))
    assert run.code == 2
    assert "No [[table]] of the mapping names this file" in run.err
