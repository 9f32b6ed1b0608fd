"""The step “Questions”. The people are invented."""

import tomllib

import pytest

from gmn_toolkit.web.served_project import ServedProject
from tests.support import EX, gmn

PERSONS = """id,class,has name,has patrilineal name,has note,is public
g1,Person,Giacomo Pinasco,,<b>bold</b>,yes
g2,Person,Iacobus de Pinascho,,,yes
luca,Person,Luca Doria,Luca Doria q. Oberto,,yes
oberto,Person,Oberto Doria,,,yes
"""
SETTINGS = f'# Mine\nbase = "{EX}"\ninputs = ["persons.csv"]\n'
SAME = {"question": "Same person?", "first": f"{EX}g1", "second": f"{EX}g2", "answer": "same"}


@pytest.fixture(autouse=True)
def project(folder, monkeypatch):
    (folder / "persons.csv").write_text(PERSONS)
    (folder / "gmn.toml").write_text(SETTINGS)
    monkeypatch.chdir(folder)


def open_step(page):
    page.get_by_role("link", name="Questions").click()
    page.locator(".question:visible").wait_for()


def press(page, key, expected):
    page.keyboard.press(key)
    page.get_by_text(expected).wait_for()


def built():
    run = gmn("build", "--to", "ntriples")
    assert run.code == 0, run.err
    return run.out


def test_answers_by_keyboard_reach_the_build_and_can_be_undone(page, folder, monkeypatch):
    before = built()
    open_step(page)
    assert "<b>bold</b>" in page.locator(".pair:visible").inner_text()
    with monkeypatch.context() as patch:
        patch.delattr(ServedProject, "run")  # Nothing is rebuilt between two answers.
        press(page, "n", "Saved “different” in answers.csv")
        assert "differentFrom" in built()
        press(page, "u", "Took back “different”")
        assert built() == before
        press(page, "y", "Saved “same”")
        press(page, "l", "Left for later.")
    assert "sameAs" in built()
    page.get_by_role("link", name="Look again").click()
    page.get_by_text("1 of 1").wait_for()
    press(page, "y", "Saved “is the father”")
    assert f"P97_from_father> <{EX}oberto>" in built()
    page.reload()
    assert page.get_by_text("no open questions").is_visible()
    assert (folder / "persons.csv").read_text() == PERSONS
    assert (folder / "gmn.toml").read_text() == SETTINGS.replace('"]', '", "answers.csv"]')


def test_a_child_who_was_given_a_father_is_not_offered_another(page, folder):
    (folder / "persons.csv").write_text(f"{PERSONS}oberto2,Person,Oberto Doria,,,yes\n")
    open_step(page)
    assert page.locator(".question[data-child]").count() == 2
    page.get_by_label("Which questions").select_option("Is the second the father of the first?")
    press(page, "y", "Saved “is the father”")
    assert page.get_by_text("That was the last question").is_visible()


def test_a_double_click_answers_one_question(page):
    open_step(page)
    page.get_by_role("button", name="Later").dblclick()
    assert page.get_by_text("2 of 2").is_visible()


def test_an_answer_that_cannot_be_saved_keeps_its_question(page, folder):
    open_step(page)
    (folder / "gmn.toml").write_text("inputs = [")
    press(page, "y", "Nothing was saved. ")
    assert page.get_by_text("1 of 2").is_visible()
    assert not (folder / "answers.csv").exists()


@pytest.mark.parametrize(
    ("inputs", "after"),
    [
        ('"persons.csv"', ["persons.csv", "answers-2.csv"]),
        ('["answers.csv"]', ["answers.csv", "answers-2.csv"]),
        ('["*.csv"]', ["*.csv"]),
        ('["."]', ["."]),
    ],
)
def test_a_users_own_file_stays_and_the_new_one_is_read_once(client, folder, inputs, after):
    (folder / "answers.csv").write_text("id,has name\n")
    (folder / "gmn.toml").write_text(f"inputs = {inputs}\n")
    for answer in ("different", "same"):
        saved = client.post("questions/answer", data=SAME | {"answer": answer})
        assert saved.json() == {"table": "answers-2.csv"}
    assert (folder / "answers.csv").read_text() == "id,has name\n"
    rows = (folder / "answers-2.csv").read_text().splitlines()[1:]
    assert rows == [f"Same person?,{EX}g1,{EX}g2,same,"]
    assert tomllib.loads((folder / "gmn.toml").read_text())["inputs"] == after


@pytest.mark.parametrize("answer", ["is the father", ""])
def test_a_wrong_answer_or_an_undo_of_nothing_is_refused(client, folder, answer):
    assert client.post("questions/answer", data=SAME | {"answer": answer}).status_code == 400
    assert not (folder / "answers.csv").exists()
