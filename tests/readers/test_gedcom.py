"""GEDCOM files, all invented but the last."""

import unicodedata
import zipfile
from pathlib import Path
from urllib.parse import quote

import pytest

from gmn_toolkit.expansion.expander import expand
from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.ties import Ties
from gmn_toolkit.normalisation.normaliser import normalise
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, RDF
from gmn_toolkit.rdf.terms import text_of
from gmn_toolkit.readers.all_inputs import read
from gmn_toolkit.readers.gedcom.dates import date_text
from gmn_toolkit.readers.options import ReadOptions
from tests.support import EX, gmn, reference, report, write

ONTOLOGY = Ontology.load()
NAME, SPOUSE = GMN.P1_1_has_name, GMN.P11i_3_has_spouse
FATHER, MOTHER = GMN.P97_1_has_father, GMN.P96_1_has_mother
COUPLE = "0 @H@ INDI|1 NAME Oberto|1 SEX M|0 @W@ INDI|1 NAME Bianca|1 SEX F|"
FAMILY = "0 @F@ FAM|1 HUSB @H@|1 WIFE @W@|"


def gedcom(lines, head="", name="t.ged"):
    return write(name, f"0 HEAD|{head}{lines}|0 TRLR|".replace("|", "\n"))


def dataset(*paths):
    reading = read(paths, ReadOptions(ONTOLOGY, EX))
    return normalise(reading, ONTOLOGY, include_internal=False)


def said(data, word):
    """Each subject and value, with ids cut down to those in the file."""
    pairs = (map(text_of, pair) for pair in data.graph.pairs(word))
    return {tuple(text.removeprefix(f"{EX}gedcom/t/") for text in pair) for pair in pairs}


def values(data, word):
    return {value for _, value in said(data, word)}


def test_a_person_with_the_line_of_each_statement():
    data = dataset(
        gedcom(
            "0 @I1@ INDI|1 NAME Luca  /Pinasco/|1 SEX M|1 BIRT|2 DATE 25 MAR 1400|"
            "1 DEAT|2 DATE AFT 1447|1 OCCU nota|2 CONC ry"
        )
    )
    expected = {
        NAME: ("Luca Pinasco", 3),
        GMN.P2_1_gender: ("http://vocab.getty.edu/aat/300189559", 4),
        GMN.P98i_1_has_birth_date: ("1400-03-25", 6),
        GMN.P100i_1_has_death_date: ("1447/..", 8),
        GMN.P107i_3_has_occupation: ("notary", 9),
    }
    for word, (value, line) in expected.items():
        assert said(data, word) == {("I1", value)}
        (source,) = data.origins.locate([(f"<{EX}gedcom/t/I1>", word, None)]).values()
        assert source.line == line
    assert data.hits == []


@pytest.mark.parametrize(
    ("lines", "name"),
    [
        ("1 NAME Luca/Pinasco/, the elder", "Luca Pinasco, the elder"),
        ("1 NAME Marta //", "Marta"),
        ("1 NAME|2 SURN Marini|2 SPFX de|2 GIVN Luca", "Luca de Marini"),
        ("1 NAME Maria /@N.N./", "Maria —"),
    ],
)
def test_names(lines, name):
    assert values(dataset(gedcom(f"0 @I@ INDI|{lines}")), NAME) == {name}


@pytest.mark.parametrize(
    ("entered", "meant"),
    [
        ("BEF 1402", "../1402"),
        ("CAL MAR 1410", "1410-03~"),
        ("BET 1400 AND 5 MAY 1405", "1400/1405-05-05"),
        ("FROM 1400 TO 1405", "1400/1405"),
        ("12 FEB 1430/31", "1430-02-12/1431-02-12"),
        ("1401/02", "1401/1402"),
        ("@#DJULIAN@ 25 MAR 1450", "1450-03-25"),
        ("BET JULIAN 1 OCT 1582 AND GREGORIAN 20 OCT 1582", "1582-10-01/1582-10-20"),
        ("INT 4 APR 1450 (Easter Eve)", "1450-04-04"),
        ("(circa 1410)", "1410~"),
        ("24 AUG 079", "0079-08-24"),
        ("ABT 79 AD", "0079~"),
        ("BET 3 AND @#DJULIAN@ 5 MAR 1450", "1450-03-03/1450-03-05"),
        ("15 MAR 44 BCE", "-0044-03-15"),
        ("BET 4 B.C. AND 0006", "-0004/0006"),
    ],
)
def test_dates(entered, meant):
    assert date_readings(date_text(entered), None) == (meant,)


@pytest.mark.parametrize("entered", ["@#DHEBREW@ 5160", "FRENCH_R 2 VEND 11", "(in infancy)"])
def test_a_date_that_would_have_to_be_converted_or_guessed_is_left_out(entered):
    assert date_text(entered) is None


@pytest.mark.parametrize("entered", ["Dec 25", "12 MAR 85", "ABT 79", "BET 1450 AND 55"])
def test_a_short_year_with_no_era_is_left_out_with_a_warning(entered):
    path = gedcom(f"0 @I@ INDI|1 NAME Odo|1 BIRT|2 DATE {entered}")
    run = gmn("build", path, "--base", EX)
    assert "[gedcom-date-not-read]" in run.err
    assert "Time-Span" not in run.out


def test_a_day_with_no_year_is_not_taken_for_a_year():
    assert date_readings(date_text("10 JAN"), None) == ()


def test_a_calendar_and_a_phrase_are_published_as_entered():
    path = gedcom("0 @I@ INDI|1 BIRT|2 DATE JULIAN 25 MAR 1450|3 PHRASE Lady Day")
    out = gmn("build", path, "--base", EX).out
    assert all(text in out for text in ("1450-03-25", "JULIAN 25 MAR 1450", "Lady Day"))


@pytest.mark.parametrize(
    ("charset", "name"),
    [
        ("ANSEL", b"Nicol\xe1o \xf0Celebi"),
        ("ANSEL", b"Nicol\xe1\r\n2 CONC o \xf0Celebi"),
        ("ANSEL", "Nicolò Çelebi".encode("cp1252")),
        ("ANSEL", "Nicolò Çelebi".encode()),
        ("ANSI", "Nicolò Çelebi".encode("cp1252")),
        ("IBMPC", "Nicolò Çelebi".encode("cp437")),
        ("IBMPC\r\n2 VERS 850", "Nicolò Çelebi".encode("cp850")),
        ("MACINTOSH", "Nicolò Çelebi".encode("mac_roman")),
        ("UTF-8", b"Nicol\xc3\r\n2 CONC \xb2 \xc3\x87elebi"),
    ],
)
def test_encodings_true_and_falsely_declared(charset, name):
    lines = b"0 HEAD\r\n1 CHAR %s\r\n0 @I@ INDI\r\n1 NAME %s\r\n0 TRLR" % (charset.encode(), name)
    assert values(dataset(write("t.ged", lines)), NAME) == {"Nicolò Çelebi"}


@pytest.mark.parametrize(
    ("name", "page", "named"), [("Søren", "cp850", False), ("Łukasz", "cp852", True)]
)
def test_dos_has_several_code_pages(name, page, named):
    path = write("t.ged", f"0 HEAD\n1 CHAR IBM DOS\n0 @I@ INDI\n1 NAME {name}\n0 TRLR".encode(page))
    run = gmn("build", path, "--base", EX, *(["--encoding", page] if named else []))
    assert f'"{name}"' in run.out
    assert (page in run.err) != named


@pytest.mark.parametrize("encoding", ["utf-16", "utf-16-le", "utf-16-be", "utf-8-sig"])
def test_unicode_on_standard_input(encoding):
    text = "0 HEAD\r1 CHAR UNICODE\r0 @I@ INDI\r1 NAME Nicolò\r0 TRLR\r"
    assert '"Nicolò"' in gmn("expand", "-", stdin=text.encode(encoding)).out


BOTH = ({"H"}, {"W"})
NEITHER = (set(), set())


@pytest.mark.parametrize(
    ("in_child", "in_family", "parents"),
    [
        ("1 FAMC @F@", "", BOTH),
        ("", "1 CHIL @C@", BOTH),
        ("1 FAMC @F@|2 PEDI Birth|1 ADOP Y", "1 CHIL @C@", BOTH),
        *(
            (f"1 FAMC @F@|2 PEDI {word}", "1 CHIL @C@", NEITHER)
            for word in ("adopted", "FOSTER", "step", "sealing", "OTHER")
        ),
        ("1 FAMC @F@|2 STAT disproven", "1 CHIL @C@", NEITHER),
        ("1 ADOP|2 FAMC @F@", "1 CHIL @C@", NEITHER),
        ("1 ADOP Y", "1 CHIL @C@", NEITHER),
        ("1 ADOP|2 FAMC @F@|3 ADOP HUSB", "1 CHIL @C@", (set(), {"W"})),
        ("1 ADOP|2 FAMC @G@", "1 CHIL @C@|0 @G@ FAM", BOTH),
        ("1 BIRT|2 FAMC @G@", "1 CHIL @C@|0 @G@ FAM", NEITHER),
        ("", "1 CHIL @C@|2 _FREL Natural|2 _MREL Step", ({"H"}, set())),
        ("1 ADOP|2 RESN privacy|2 FAMC @F@", "1 CHIL @C@", NEITHER),
    ],
)
def test_only_parents_by_birth(in_child, in_family, parents):
    data = dataset(gedcom(f"{COUPLE}0 @C@ INDI|{in_child}|{FAMILY}{in_family}"))
    assert (values(data, FATHER), values(data, MOTHER)) == parents


def test_in_version_7_a_partners_side_does_not_make_a_father():
    lines = f"{COUPLE}0 @C@ INDI|0 @F@ FAM|1 HUSB @W@|1 WIFE @H@|1 CHIL @C@"
    data = dataset(gedcom(lines, "1 GEDC|2 VERS 7.0|"))
    assert (values(data, FATHER), values(data, MOTHER)) == BOTH
    data = dataset(gedcom(lines.replace("SEX M", "SEX F"), "1 GEDC|2 VERS 7.0|"))
    assert (values(data, FATHER), values(data, MOTHER)) == NEITHER


@pytest.mark.parametrize("version", ["5.5.1", "7.0"])
@pytest.mark.parametrize(("sex", "tag"), [("F", "WIFE"), ("M", "WIFE"), ("M", "HUSB")])
def test_two_parents_of_one_sex(version, sex, tag):
    path = gedcom(
        f"0 @A@ INDI|1 NAME A|1 SEX {sex}|0 @B@ INDI|1 NAME B|1 SEX {sex}|0 @C@ INDI|1 NAME C|"
        f"0 @F@ FAM|1 HUSB @A@|1 {tag} @B@|1 CHIL @C@",
        f"1 GEDC|2 VERS {version}|",
    )
    data = dataset(path)
    assert said(data, CRM.P152_has_parent) == {("C", "A"), ("C", "B")}
    assert (values(data, FATHER), values(data, MOTHER)) == NEITHER
    assert gmn("build", path, "--base", EX, "--fail-on", "warning").code == 0
    ties = [tie for tie in Ties(data, ONTOLOGY).direct() if tie.kind == "kinship"]
    assert [(tie.source_role, tie.target) for tie in ties] == [("parent", f"<{EX}gedcom/t/C>")] * 2


def test_a_private_partners_sex_changes_nothing_public():
    lines = f"0 @H@ INDI|1 SEX F|0 @C@ INDI|{FAMILY}1 CHIL @C@|0 @W@ INDI|1 RESN privacy|1 SEX "
    outputs = {gmn("expand", gedcom(lines + sex), "--force").out for sex in "MFU"}
    assert len(outputs) == 1
    assert "P96_by_mother" in outputs.pop()


def test_a_marriage_is_on_both_spouses_with_its_date():
    path = gedcom(f"{COUPLE}{FAMILY}1 MARR|2 DATE JUN 1421")
    data = dataset(path)
    assert said(data, SPOUSE) == {("H", "W"), ("W", "H")}
    assert [text_of(date) for _, date in data.graph.pairs(GMN.marriage_date)] == ["1421-06"] * 2
    assert report("validate", path, "--base", EX)["findings"] == []


@pytest.mark.parametrize(
    "lines",
    [
        "1 NO MARR",
        "1 _NMR",
        "1 _STAT Never married",
        "1 _MSTAT Friends",
        "1 _UST COHABITATION",
        "1 _MARRIED N",
        "1 _COML",
        "1 MARR N",
        "1 MARR Not married",
        "1 MARR|2 TYPE partners",
        "1 MARR|2 PLAC unmarried",
        "1 MARR|2 DATE (not married)",
        "1 MARR|2 DATE 1430|2 _PROOF disproven",
        "1 EVEN|2 TYPE MYHERITAGE:REL_PARTNERS",
        "1 EVEN|2 TYPE MYHERITAGE:REL_FRIENDS",
        "1 EVEN Unmarried|2 TYPE Relationship",
        "1 NOTE They never married.",
    ],
)
def test_a_couple_who_never_married(lines):
    assert said(dataset(gedcom(COUPLE + FAMILY + lines)), SPOUSE) == set()


def weddings(lines):
    """The first and the last year of each of the husband's weddings, as published."""
    output = expand(dataset(gedcom(COUPLE + FAMILY + lines)), ONTOLOGY).graph
    bounds = (CRM.P82a_begin_of_the_begin, CRM.P82b_end_of_the_end)
    return sorted(
        tuple(int(text_of(output.value(span, bound))[:4]) for bound in bounds)
        for event in output.objects(f"<{EX}gedcom/t/H>", CRM.P11i_participated_in)
        for span in output.objects(event, CRM["P4_has_time-span"])
    )


FIRST, SECOND = "1 MARR|2 DATE 1430|", "1 MARR|2 DATE 1440|"
TWO = [(1430, 1430), (1440, 1440)]


@pytest.mark.parametrize(
    ("lines", "years"),
    [
        (f"{FIRST}2 TYPE Society of Friends", [(1430, 1430)]),
        (f"{FIRST}2 TYPE Single ring ceremony", [(1430, 1430)]),
        (f"{FIRST}2 NOTE He never married again", [(1430, 1430)]),
        (f"{FIRST}2 TYPE Partners|{SECOND}", [(1440, 1440)]),
        (f"{FIRST}1 DIV Y|{SECOND}", TWO),
        (f"{SECOND}{FIRST}1 ANUL|2 DATE 1435", TWO),
        (f"{FIRST}1 DIV|2 DATE 1435|{FAMILY.replace('@F@', '@G@')}{SECOND}", TWO),
        (f"{FIRST}2 TYPE Civil|{SECOND}2 TYPE Religious", TWO),
        (f"{FIRST}{SECOND}", [(1430, 1440)]),
        (f"{FIRST}1 DIV N|{SECOND}", [(1430, 1440)]),
        (f"{FIRST}1 DIV|2 DATE 1450|{SECOND}", [(1430, 1440)]),
    ],
)
def test_weddings(lines, years):
    assert weddings(lines) == years


@pytest.mark.parametrize(
    ("lines", "word"),
    [
        *((f"DEAT|2 DATE {word}", word) for word in ("STILLBORN", "DEAD", "INFANT", "infans")),
        ("DEAT|2 DATE (in infancy)", "in infancy"),
        ("DEAT|2 AGE CHILD", "CHILD"),
        ("BIRT|2 DATE Stillborn", "Stillborn"),
    ],
)
def test_a_word_for_a_date_of_death(lines, word):
    path = gedcom(f"0 @I@ INDI|1 NAME Luca|1 {lines}")
    data = dataset(path)
    (death,) = data.graph.objects(f"<{EX}gedcom/t/I>", CRM.P100i_died_in)
    assert [text_of(note) for note in data.graph.objects(death, CRM.P3_has_note)] == [word]
    assert report("build", path, "--base", EX, "-o", "out.nt")["findings"] == []


@pytest.mark.parametrize(
    "mark", ["_FLGS|3 __REJECTED Rejected", "_PROOF disproven", "_STAT Disproved"]
)
def test_rejected_facts_and_links_are_left_out(mark):
    data = dataset(
        gedcom(
            f"{COUPLE}0 @C@ INDI|1 FAMC @F@|1 BIRT|2 DATE 1390|2 SOUR @S@|2 {mark}|"
            f"1 BIRT|2 DATE 1400|2 _PROOF proven|{FAMILY}1 CHIL @C@|2 {mark}|0 @S@ SOUR"
        )
    )
    assert values(data, GMN.P98i_1_has_birth_date) == {"1400"}
    assert values(data, FATHER) | values(data, CRM.P70i_is_documented_in) == set()
    assert [hit.rule for hit in data.hits].count("gedcom-rejected") == 2


@pytest.mark.parametrize(
    ("lines", "meaning"),
    [
        ("0 @I@ INDI|1 _HIDDEN Y", "private"),
        ("0 @I@ INDI|1 _PUBLISH N", "private"),
        ("0 @I@ INDI|1 _X1 Y", "private"),
        ("0 @I@ INDI|1 _FLGS|2 __DO_NOT_PUBLISH", "private"),
        ("0 @I@ INDI|1 _FLGS|2 __REJECTED", "rejected"),
        ("0 @I@ INDI|1 BIRT|2 DATE 1400|2 _PROOF disputed", "rejected"),
        (f"{FAMILY}1 _KIND Cohabiting", "not married"),
        (f"{FAMILY}1 _WEDDED no", "not married"),
        ("0 @I@ INDI|1 _HIDDEN N", None),
        ("0 @I@ INDI|1 _MILT Private", None),
        ("0 @I@ INDI|1 _OFFICE Secretary", None),
        ("0 @I@ INDI|1 RESI|2 _HIDDEN Y", None),
        ("0 @I@ INDI|1 _HIDDEN Y|1 RESN privacy", None),
    ],
)
def test_an_unknown_tag_that_may_be_a_mark(lines, meaning):
    head = "1 SCHMA|2 TAG _X1 https://example.org/terms/confidential|"
    hits = dataset(gedcom(COUPLE + lines, head)).hits
    found = [text_of(hit.details["meaning"]) for hit in hits if hit.rule == "gedcom-tag-in-doubt"]
    assert found == ([meaning] if meaning else [])


def test_sources_are_cited_for_the_person_and_for_the_value():
    path = gedcom(
        "0 @I@ INDI|1 NAME Luca|1 BIRT|2 DATE 1400|2 SOUR @S@|3 PAGE f. 14r|"
        "0 @S@ SOUR|1 TITL Notai antichi 481|0 @T@ SOUR|1 TITL Never cited"
    )
    data = dataset(path)
    (annotation,) = data.graph.subjects_with(RDF.predicate, GMN.P98i_1_has_birth_date)
    assert said(data, CRM.P70i_is_documented_in) == {("I", "S"), (text_of(annotation), "S")}
    assert said(data, DCTERMS.source) == {(text_of(annotation), "Notai antichi 481, f. 14r")}
    assert said(data, GMN.P102_1_has_title) == {("S", "Notai antichi 481")}
    found = report("validate", path, "--base", EX)["findings"]
    assert [finding["problem"].split(".")[0] for finding in found] == ["SOUR occurs once"]


SECRETS = [
    "0 @SECRET@ INDI|1 NAME SECRET|1 RESN confidential|1 FAMC @F@|1 _SECRET x|1 SOUR @S@",
    "0 @C@ INDI|1 NAME Luca|1 NAME SECRET|2 RESN PRIVACY, LOCKED",
    "0 @C@ INDI|1 NAME Luca /SECRET/|2 SURN SECRET|3 RESN privacy",
    "0 @C@ INDI|1 BIRT|2 DATE (SECRET)|2 SOUR @S@|2 RESN privacy",
    "0 @C@ INDI|1 OCCU SECRET|2 _PRIV Y",
    "0 @C@ INDI|1 OCCU SECRET|2 _FLGS|3 __PRIVATE Private",
    "0 @C@ INDI|1 NAME SECRET|1 _FLGS|2 __LIVING Living|2 __PRIVATE Private",
    "0 @C@ INDI|1 RESN privacy|0 @G@ FAM|1 HUSB @H@|1 WIFE @C@|1 _NMR|1 SOUR @S@|2 PAGE SECRET",
    "0 @C@ INDI|1 RESN privacy|0 @D@ INDI|1 ASSO @C@|2 SOUR @S@",
    "0 @C@ INDI|1 NOTE a|2 CONT SECRET|SECRET on a line of its own",
    "0 @C@ INDI|1 BIRT|2 SNOTE @N@|0 @N@ SNOTE SECRET",
    "0 @C@ INDI|1 SOUR @R@|2 PAGE SECRET|0 @R@ SOUR|1 TITL SECRET|1 RESN privacy",
    "0 @G@ FAM|1 HUSB @H@|1 WIFE @W@|1 MARR|2 DATE SECRET|2 SOUR @S@|1 RESN privacy",
]


@pytest.mark.parametrize("lines", SECRETS)
def test_notes_and_restricted_things_are_shown_only_on_request(lines):
    path = gedcom(f"{COUPLE}{lines}|{FAMILY}0 @S@ SOUR|1 TITL SECRET")
    run = gmn("expand", path, "--force", "--report", "r.json")
    assert "Oberto" in run.out
    assert "SECRET" not in run.out + run.err + Path("r.json").read_text("utf-8")
    run = gmn("expand", path, "--force", "--include-internal")
    assert "SECRET" in run.out


def test_double_brackets_are_private_in_the_programs_that_say_so():
    lines = "0 @I@ INDI|1 OCCU notary [[and spy]]"
    occupation = GMN.P107i_3_has_occupation
    assert values(dataset(gedcom(lines, "1 SOUR Legacy|")), occupation) == {"notary"}
    assert values(dataset(gedcom(lines)), occupation) == {"notary [[and spy]]"}


@pytest.mark.parametrize(
    "name", ["t", "Città", "Doria's (1)", unicodedata.normalize("NFD", "Niccolò")]
)
def test_a_table_marks_a_partner_in_a_tree_of_any_name(name):
    tree = gedcom(
        f"0 @H@ INDI|1 NAME Oberto|0 @W@ INDI|1 NAME SECRET|0 @C@ INDI|1 FAMC @F@|2 SOUR @S@|"
        f"{FAMILY}1 _NMR|1 SOUR SECRET|1 _SECRET|0 @S@ SOUR|1 TITL SECRET",
        name=f"{name}.ged",
    )
    rows = f"gedcom/{name}/W,Person,,yes\ngedcom/{name}/H,Person,Obertus,no\n"
    table = write("marks.csv", f"id,class,has name,private\n{rows}")
    for inputs in ((tree, table), (table, tree)):
        run = gmn("build", *inputs, "--base", EX, "--force")
        assert "SECRET" not in run.out + run.err
        names = dataset(*inputs).graph.objects(f"<{EX}gedcom/{quote(name, safe='')}/H>", NAME)
        assert set(map(text_of, names)) == {"Oberto", "Obertus"}


def test_a_tables_id_stays_as_typed_where_there_is_no_tree():
    table = write("people.csv", "id,class\ngedcom/Città/I1,Person\n")
    assert list(dataset(table).graph.subjects_of(RDF.type)) == [f"<{EX}gedcom/Città/I1>"]


def test_a_private_family_links_nobody_and_a_locked_one_does():
    lines = f"{COUPLE}0 @C@ INDI|{FAMILY}1 CHIL @C@|1 RESN "
    data = dataset(gedcom(f"{lines}confidential"))
    assert said(data, SPOUSE) | said(data, FATHER) == set()
    assert (f"<{EX}gedcom/t/C>", FATHER) in data.gaps
    assert said(dataset(gedcom(f"{lines}locked")), FATHER) == {("C", "H")}


@pytest.mark.parametrize("damaged", ["O @J@ INDI|1 NAME SECRET", "1 NAME SECRET|1RESN privacy"])
def test_a_damaged_line_publishes_nothing_that_may_be_private(damaged):
    run = gmn("expand", gedcom(f"{COUPLE}0 @I@ INDI|1 NOTE a|{damaged}"), "--force")
    assert (run.code, "gedcom-line-invalid" in run.err) == (1, True)
    assert "SECRET" not in run.out + run.err


@pytest.mark.parametrize(
    ("lines", "warns"),
    [
        ("1 BIRT|2 DATE ABT 1950", True),
        ("1 BIRT|2 DATE AFT 1920", True),
        ("1 CHR|2 DATE 1950", True),
        ("1 BIRT|2 DATE AFT 1447", False),
        ("1 BIRT|2 DATE 1950|1 DEAT Y", False),
        ("1 BIRT|2 DATE 1950|1 BURI|2 PLAC Genoa", False),
        ("1 BIRT|2 DATE 1950|1 DEAT", True),
        ("1 BIRT|2 DATE @#DHEBREW@ 5750", True),
        ("1 BIRT|2 DATE @#DHEBREW@ 5160", False),
        ("1 BIRT|2 DATE (spring of 1985)", True),
        ("1 BIRT|2 DATE PRIVATE", True),
        ("1 RESI|2 DATE 1990", True),
        ("1 BIRT|2 DATE 1900|1 RESI|2 DATE 1990", False),
        ("1 CHAN|2 DATE 2020|1 BAPL|2 DATE 1990|1 _UPD|2 DATE 2020", False),
        ("1 _FLGS|2 __LIVING Living", True),
        ("1 _LIVING Y", True),
        ("1 _LIVING N", False),
        ("1 _LIVING Y|1 BIRT|2 DATE 1400", False),
        ("0 @F@ FAM|1 WIFE @I@|1 MARR|2 DATE 2015", True),
        ("0 @F@ FAM|1 WIFE @I@|1 MARR|2 DATE 1925", False),
        ("0 @F@ FAM|1 CHIL @I@|1 MARR|2 DATE 1925", True),
        ("0 @F@ FAM|1 WIFE @I@|1 CHIL @C@|0 @C@ INDI|1 DEAT Y|1 BIRT|2 DATE 1990", True),
    ],
)
def test_who_may_be_alive(lines, warns):
    hits = dataset(gedcom(f"0 @I@ INDI|{lines}")).hits
    assert ("possibly-alive" in [hit.rule for hit in hits]) == warns


def test_the_ids_of_several_files_stay_apart():
    paths = [gedcom("0 @I1@ INDI", name=name) for name in ("a/t.ged", "b/t.ged", "my tree.ged")]
    with zipfile.ZipFile("packed.gdz", "w") as packed:
        packed.write(paths[0], "gedcom.ged")
    persons = dataset(*paths, "packed.gdz").graph.subjects_of(RDF.type)
    names = ("a/t", "b/t", "my%20tree", "packed")
    assert set(persons) == {f"<{EX}gedcom/{name}/I1>" for name in names}


@pytest.mark.parametrize("content", ["", "id,class\n"])
def test_a_file_that_is_not_gedcom(content):
    run = gmn("validate", write("t.ged", content))
    assert (run.code, run.err.startswith("Error: t.ged is ")) == (2, True)


def test_the_royal_families_have_the_parents_that_another_parser_finds():
    from ged4py import GedcomReader

    path = reference("royal92.ged")
    data = dataset(path)
    with GedcomReader(str(path)) as other:
        persons = list(other.records0("INDI"))
        for person in persons[::10]:  # The other parser takes its time over each link.
            child = f"<{EX}gedcom/royal92/{person.xref_id[1:-1]}>"
            for word, parent in ((FATHER, person.father), (MOTHER, person.mother)):
                expected = [f"<{EX}gedcom/royal92/{parent.xref_id[1:-1]}>"] if parent else []
                assert list(data.graph.objects(child, word)) == expected
    assert len(data.graph.subjects_with(RDF.type, CRM.E21_Person)) == len(persons) == 3010
