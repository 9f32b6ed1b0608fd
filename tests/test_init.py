"""``gmn init`` drafts what ``gmn build`` then builds."""

import shutil
import tomllib
from pathlib import Path

import pytest

from tests.one_ontology import one_ontology  # noqa: F401
from tests.support import EX, ROOT, archive, gmn, write

EXAMPLE = ROOT / "examples" / "notary"


def drafted(name, table):
    run = gmn("init", write(name, table), "--base", EX)
    assert run.code == 0, run.err
    assert gmn("build", "--force").code in (0, 1)
    return tomllib.loads(Path("mapping.toml").read_text("utf-8"))["table"][0]


def party(table, key):
    """The record to which the row's first record links."""
    link = next(iter(table["records"].values()))[key]
    return table["records"][(link["value"] if isinstance(link, dict) else link)[1:]]


def test_the_example_builds_from_its_own_settings_and_from_a_draft():
    shutil.copytree(EXAMPLE, ".", dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.ttl"))
    assert gmn("build").code == 0
    Path("gmn.toml").unlink()
    Path("mapping.toml").unlink()
    assert gmn("init", "sales.csv", "--base", f"{EX}notary/").code == 0
    assert gmn("build").code == 0
    own, draft = (Path(name).read_text("utf-8") for name in ("published.ttl", "published-2.ttl"))
    for term in ("P23_transferred_title_from", "P22_transferred_title_to", "P90_has_value"):
        assert draft.count(term) == own.count(term) > 0
    assert "margin is torn" not in own + draft


def test_group_titles_italian_headings_and_three_columns_of_money():
    table = drafted(
        "vendite.csv",
        "Vendite;;;;;;;;;\n;Venditore;;Compratore;;Schiava;;Prezzo;;\n"
        "Data;Nome;Mestiere;Nome;Mestiere;Nome;Età;Lire;Soldi;Cartella\n"
        "25/03/1450;Luca Doria;mercante;Piero Neri;notaio;Lucia;20;100;10;x\n"
        "26/03/1450;Luca Rossi;mercante;Piero Bo;;Marta;22,5;120;;y\n",
    )
    assert (table["header"], table["ignore"]) == (3, ["Cartella"])
    assert party(table, "indicates seller")["has occupation"] == "{$C}"
    assert party(table, "documents buyer")["has name"] == "{$D}"
    assert table["records"]["sale"]["documents transfer of"]["stated age"] == "{Età}"
    assert "100.5" in Path("published.ttl").read_text("utf-8")


def test_initials_tell_the_parties_apart():
    table = drafted(
        "manumissions.csv",
        "hName,hSex,svName,svAge,Witness 1,Witness 2,Ship name,Year,Month\n"
        "Luca Doria,M,Lucia,30,Ugo Bo,Ivo Re,Santa Maria,1450,3\n",
    )
    assert party(table, "indicates manumitter")["gender"] == "{hSex}"
    assert party(table, "indicates freed person")["has name"] == "{svName}"
    assert len(table["records"]["manumission"]["documents witness"]) == 2
    published = Path("published.ttl").read_text("utf-8")
    assert "1450-03-31" in published
    assert "Santa Maria" not in published


def test_a_table_of_persons_with_limits_and_links():
    table = drafted(
        "people.csv",
        "Nr,First name,Surname,Died after,Place of birth,Father ID\n"
        "1,Luca,Doria,1450,Genoa,2\n2,Ugo,Doria,1420,Savona,\n",
    )
    person = table["records"]["person"]
    assert person["has death date"] == {"after": "{Died after}"}
    assert (person["id"], party(table, "has father")["id"]) == ("person/{Nr}", "person/{Father ID}")
    assert table["ignore"] == ["Place of birth"]


def test_no_value_is_copied_and_nothing_private_is_published():
    drafted(
        "people.csv",
        "Name,Phone,Remarks,Job [private],Status\nLuca,Zxq1,Zxq2,Zxq3,ok\nZxq4,,,,Private\n",
    )
    mapping, published = (Path(n).read_text("utf-8") for n in ("mapping.toml", "published.ttl"))
    assert "Luca" in published
    assert "Luca" not in mapping
    assert "Zxq" not in mapping + published
    keys = mapping.partition("[table.records.person]\n")[2].splitlines()
    assert keys
    assert all("# Guess" in line for line in keys)


@pytest.mark.parametrize(
    "table",
    [
        "Zxq Doria,1400,male\nMaria Bo,1410,female",
        "Zxq Doria,Zxq Bo,Savona\nMaria Bo,Ugo Re,Genoa",
        "Zxq Doria,notary,Zxq Bo,confidential\nMaria Bo,weaver,Ugo Re,open",
    ],
)
def test_a_table_with_no_headings_gives_none_of_its_cells_away(table):
    run = gmn("init", write("t.csv", table))
    assert (run.code, "Does t.csv have a row of headings?" in run.err) == (0, True)
    assert "Zxq" not in Path("mapping.toml").read_text("utf-8") + run.err


def test_a_draft_lifts_no_mark_however_far_down_the_first_one_stands():
    rows = (
        "Luca,ok,open,yes\n" * 3010 + "Zxq1,internal,open,yes\nZxq2,ok,private,yes\nZxq3,ok,open,no"
    )
    table = drafted("people.csv", f"Name,Stage,Access,Public?\n{rows}")
    assert "ignore" not in table
    assert list(table["records"]["person"]) == ["class", "has name"]
    assert "Zxq" not in Path("published.ttl").read_text("utf-8")


def test_odd_headings_and_names_make_a_valid_draft():
    table = drafted("a [1].csv", 'Name,"x""\\{y}",,Name,*\nLuca Bo,a,b,Ugo Re,c\n')
    assert table["ignore"][:2] == ["$B", "$C"]


@pytest.mark.parametrize("taken", ["gmn.toml", "mapping.toml"])
def test_nothing_is_overwritten(taken):
    write(taken, "# mine")
    assert gmn("init", write("t.csv", "Name\nLuca")).code == 2
    assert {path.name for path in Path().iterdir()} == {taken, "t.csv"}
    assert gmn("init", "t.csv", "--mapping", "more.toml").code == 0
    assert Path(taken).read_text("utf-8") == "# mine"


def test_an_empty_table_is_named_and_nothing_is_written():
    run = gmn("init", write("t.csv", ""))
    assert (run.code, "t.csv has no visible rows" in run.err) == (2, True)
    assert not Path("gmn.toml").exists()


def test_plain_tables_need_no_mapping():
    assert gmn("init", ROOT / "examples" / "tables", "--base", EX).code == 0
    assert not Path("mapping.toml").exists()
    assert gmn("build").code == 0


def test_the_parties_of_the_real_archive_are_told_apart():
    assert gmn("init", archive("tables")).code == 0
    tables = {t["file"]: t for t in tomllib.loads(Path("mapping.toml").read_text("utf-8"))["table"]}
    sales, leases = tables["sales-master.csv"], tables["leases-master.csv"]
    assert party(sales, "indicates seller")["has loconym"] == "{seLocale}"
    assert party(sales, "documents transfer of")["gender"] == "{svGender}"
    assert party(leases, "indicates lessor")["id"] == "{hID}"
    assert party(leases, "indicates lessee")["has occupation"] == "{bOcc}"
    assert party(tables["has_father-properties-omeka.csv"], "has father")["id"] == "{UUID-target}"
