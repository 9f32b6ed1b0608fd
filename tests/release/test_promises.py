"""Nothing that a release gave its users is lost."""

import json
import re
from pathlib import Path

import openpyxl
import pytest

from tests.release import records, surface
from tests.support import EX, gmn, report, write

each_release = pytest.mark.parametrize("release", records.RELEASES, ids=lambda path: path.name)


@pytest.fixture(autouse=True)
def _stored_files(_scratch_folder):
    records.copy_inputs(records.RELEASES[-1])


@pytest.mark.parametrize("part", surface.PARTS, ids=lambda part: part.__name__)
def test_it_is_all_still_there(part):
    released = records.read_promises(records.RELEASES, part.__name__)
    assert released
    assert sorted(released.difference(part())) == []


@each_release
def test_its_baseline_still_excuses_its_findings(release):
    baseline = json.loads((release / "baseline.json").read_text("utf-8"))
    result = report("validate", *baseline["inputs"], "--baseline", release / "baseline.json")
    assert (result["fixed"], result["baseline"]["known"]) == ([], len(baseline["findings"]))
    assert result["passed"]


@each_release
def test_its_settings_and_a_project_s_own_terms_still_open(release):
    rules = records.read_promises(records.up_to(release), "rule_ids")
    write("gmn.toml", "[rules]\n" + "".join(f'{rule} = "off"\n' for _, rule in rules))
    assert report("validate", "examples/flawed.ttl", "--ontology", "extension.ttl")["passed"]


def test_every_key_of_gmn_toml_is_still_obeyed():
    assert gmn("build", "--config", "examples/every-key/gmn.toml").code == 0
    published = Path("examples/every-key/published.txt").read_text("utf-8")
    assert f"<{EX}place/1> " in published
    assert '"1400-03-04' in published  # date_order
    assert '"1420-01-01' in published  # circa
    summary = Path("examples/every-key/report.md").read_text("utf-8").replace("\\", "")
    for word in ("no-kin", "marriage-one-sided", "longest_life", "our-bare"):
        assert word in summary


def test_a_project_s_own_shapes_in_its_rule_words_still_find_what_they_found():
    text = Path("life.ttl").read_text("utf-8").replace('rule:id "', 'rule:id "own-')
    text = re.sub(r"rule:([a-z]+(?:-[a-z]+)+)", r"rule:own-\1", text)
    prefixes = "PREFIX gmn: <http://www.genoesemerchantnetworks.com/ontology#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>"
    text = text.replace("sh:prefixes rule:prefixes ;", "").replace(
        'select """', f'select """{prefixes}'
    )
    data = ':p a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "1450" ; gmn:P100i_1_has_death_date "1440" .'
    result = report("validate", write("p.ttl", data), "--shapes", write("own.ttl", text.encode()))
    assert {f["rule"] for f in result["findings"]} == {"birth-after-death", "own-birth-after-death"}


@each_release
def test_its_workbook_is_still_read(release):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for line in (release / "workbook.jsonl").read_text("utf-8").splitlines():
        title, state, *cells = json.loads(line)
        sheet = workbook[title] if title in workbook else workbook.create_sheet(title)
        sheet.sheet_state = state
        sheet.append(cells)
    filled = [sheet for sheet in workbook if sheet["A1"].value == "id"]
    for number, sheet in enumerate(filled):
        sheet["A2"] = f"r{number}"
    workbook.save("filled.xlsx")
    result = report("validate", "filled.xlsx", "--base", EX)
    assert [f["message"] for f in result["findings"] if f["stage"] == "read"] == []
    assert result["stages"][0]["given"]["records"] == len(filled) > 10
    assert gmn("expand", "filled.xlsx", "--base", EX).code == 0
