"""The HTML report as a reader meets it, in Chromium."""

from dataclasses import replace

import pytest

from gmn_toolkit.model.baseline import Comparison
from gmn_toolkit.model.findings import Source
from gmn_toolkit.rdf.terms import literal
from tests.reports.outcomes import MARKUP, PEOPLE, SOUND, checked, filled_with, finding, outcome_of
from tests.support import ROOT

EVERYONE = ["Oberto Doria", "Nicolò Grillo", "Sale of a mule", "Nicolò Grillo"]


def listed(page):
    return page.locator(".finding:visible .record b").all_text_contents()


def test_a_finding_says_which_record_what_is_wrong_where_and_how_to_mend_it(show):
    page = show(checked(PEOPLE))
    assert page.locator("#warning-patronymic-spacing").inner_text().split("\n")[0] == "1 WARNING"
    assert page.locator("#warning-patronymic-spacing .finding p").all_text_contents() == [
        "Nicolò Grillo Person",
        "has patrilineal name Nicolò Grillo q.Luca",
        "There is no space after the word that brings in the father.",
        "Remedy Add a space.",
        "Suggested Nicolò Grillo q. Luca",
        "people.ttl, line 7",
    ]


def test_the_first_screen_gives_the_verdict_the_counts_and_the_stages(show):
    page = show(checked(PEOPLE), viewport={"width": 1280, "height": 720})
    assert page.locator("h1").inner_text() == "Not ready to publish"
    counts = page.locator(".counts li").all_text_contents()
    assert counts == ["1 violation", "2 warnings", "1 hint"]
    assert "1 editorial note" in page.locator(".notes").inner_text()
    # Five records with 21 statements, of which the note is withheld.
    assert page.locator(".stages tbody tr").first.inner_text().split() == ["Read", "5", "20", "0"]
    box = page.locator("#summary").bounding_box()
    assert box["y"] + box["height"] < 720


def test_filters_combine_and_can_be_cleared(show):
    page = show(checked(PEOPLE))
    assert listed(page) == EVERYONE
    page.select_option("[name=severity]", "warning")
    assert listed(page) == ["Nicolò Grillo", "Sale of a mule"]
    page.select_option("[name=class]", "Sales Contract")
    assert listed(page) == ["Sale of a mule"]
    assert page.locator("#by-rule h3:visible").all_inner_texts() == ["Price with no currency"]
    page.select_option("[name=rule]", "date-order")
    assert listed(page) == []
    assert page.get_by_role("status").inner_text() == "0 of 4 findings"
    page.get_by_role("button", name="Show all").click()
    assert listed(page) == EVERYONE


def test_search_ignores_case_accents_and_the_order_of_words(show):
    page = show(checked(PEOPLE))
    for words, expected in {
        "NICOLO": ["Nicolò Grillo"] * 2,
        "spouse nicolò": ["Nicolò Grillo"],
        "date-order": ["Oberto Doria"],
        "example.org/sale": ["Sale of a mule"],
        ".*": [],
    }.items():
        page.fill("[name=search]", words)
        assert listed(page) == expected, words


def test_the_keyboard_alone_searches_and_arranges_by_record(show):
    page = show(checked(PEOPLE))
    for key in ("Tab", "Enter", "Tab", *"grillo", "Enter", *["Tab"] * 4, "ArrowRight"):
        page.keyboard.press(key)
    record = page.locator("#by-record .group:visible")
    assert record.locator("h3").all_inner_texts() == ["Nicolò Grillo"]
    assert record.locator(".sign").all_text_contents() == ["warning", "hint"]
    assert "Add a space." in record.inner_text()
    assert not page.locator("#by-rule").is_visible()


def test_the_summary_leads_to_a_rule_even_when_it_is_filtered_out(show):
    page = show(checked(PEOPLE))
    page.check("[value=record]")
    page.select_option("[name=severity]", "info")
    page.click(".cause a")
    assert "Oberto Doria" in page.locator(":target:visible").inner_text()


def test_without_javascript_both_arrangements_are_there_and_no_dead_control(show):
    page = show(checked(PEOPLE), java_script_enabled=False)
    assert listed(page) == EVERYONE
    assert not page.locator("#filters").is_visible()
    records = page.locator("#by-record h3:visible").all_inner_texts()
    assert records == ["Oberto Doria", "Nicolò Grillo", "Sale of a mule"]
    page.locator("#by-record a").last.click()
    assert "Sale of a mule" in page.locator(":target").inner_text()


def test_a_baseline_shows_new_known_and_fixed(show):
    gone = finding("two-fathers", record="Luca")
    outcome = replace(
        checked(PEOPLE), comparison=Comparison("old.json", [False, False, True, False], [gone])
    )
    page = show(outcome)
    assert page.locator("h1").inner_text() == "Nothing new to mend"
    assert "1 new, 3 known, 1 fixed" in page.locator(".notes").inner_text()
    assert page.locator("#fixed li p").first.text_content() == "Luca Two fathers"
    assert listed(page)[0] == "Sale of a mule"
    page.select_option("[name=status]", "new")
    assert listed(page) == ["Sale of a mule"]


def test_markup_in_the_data_and_in_a_file_name_stays_text(show):
    name = literal(MARKUP)
    twins = "".join(
        f"""<javascript:alert({number})> a cidoc:E21_Person ; gmn:P1_1_has_name {name} ;
            gmn:P1_3_has_patrilineal_name "Luca Doria q. Oberto" ;
            gmn:P11i_1_earliest_attestation_date "1475" ;
            gmn:P11i_2_latest_attestation_date "1450" .
        """
        for number in (1, 2)
    )
    page = show(checked(twins, "<img src=x onerror=alert(1)>.ttl"))
    assert page.title() == "Not ready to publish: <img src=x onerror=alert(1)>.ttl"
    assert set(listed(page)) == {MARKUP}
    assert page.locator(".pair b").all_text_contents() == [MARKUP] * 2
    assert page.locator(".timeline").first.get_attribute("aria-label").count(MARKUP[:40]) == 1
    assert page.locator("img, [onerror], a:not([href^='#'])[href]").count() == 0


def test_markup_in_any_part_of_a_finding_stays_text(show):
    page = show(outcome_of([filled_with(MARKUP)], left_out={MARKUP: 1}))
    page.select_option("[name=class]", MARKUP)
    assert page.locator(".finding:visible").text_content().count(MARKUP) == 9
    assert page.locator("img, [onerror]").count() == 0


def test_only_web_addresses_become_links(show):
    edit = "https://omeka.example.org/admin/item/7/edit"
    addresses = (edit, "javascript:alert(1)", " JavaScript:alert(1)//https://", "data:text/html,x")
    page = show(outcome_of([finding(source=Source("x.json", url=url)) for url in addresses]))
    assert [a.get_attribute("href") for a in page.locator(".finding a").all()] == [edit]


def test_a_phone_never_scrolls_sideways(show):
    example = checked((ROOT / "examples/flawed.ttl").read_bytes())
    for outcome in (example, outcome_of([filled_with("W" * 300)])):
        page = show(outcome, viewport={"width": 340, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") == 340


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_all_text_has_the_contrast_that_wcag_asks_for(show, scheme):
    page = show(checked(PEOPLE), color_scheme=scheme)
    paper = luminance(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert (paper > 0.5) == (scheme == "light")
    colours = page.locator("body *").evaluate_all("all => all.map(e => getComputedStyle(e).color)")
    for colour in set(colours):
        darker, lighter = sorted((paper, luminance(colour)))
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, colour


def luminance(colour):
    channels = [int(part) / 255 for part in colour.strip("rgba()").split(",")[:3]]
    red, green, blue = (
        c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


def test_paper_is_white_has_no_controls_and_says_that_a_filter_is_on(show):
    page = show(checked(PEOPLE), color_scheme="dark")
    page.fill("[name=search]", "mule")
    page.emulate_media(media="print")
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(255, 255, 255)"
    assert page.locator("nav:visible, input:visible, button:visible").count() == 0
    assert page.locator("[role=status]:visible").inner_text() == "1 of 4 findings"


def test_a_timeline_puts_the_dates_of_both_records_on_one_scale(show):
    page = show(
        checked("""
        :son a cidoc:E21_Person ; gmn:P1_1_has_name "Son" ; gmn:P98i_1_has_birth_date "1450" ;
            gmn:P97_1_has_father :father .
        :father a cidoc:E21_Person ; gmn:P1_1_has_name "Father" ;
            gmn:P98i_1_has_birth_date "1400" ; gmn:P100i_1_has_death_date "1425" .""")
    )
    timeline = page.locator("#violation-parent-dead .timeline")
    assert timeline.get_attribute("aria-label") == (
        "Timeline. Son: born 1450. Father: born 1400, died 1425."
    )
    assert timeline.locator(".fault").all_text_contents() == ["born1450", "died1425"]
    son, born, died = timeline.locator(".mark").evaluate_all("all => all.map(e => e.getBBox().x)")
    assert born < died == pytest.approx((born + son) / 2, abs=0.2)


def test_a_clean_report_has_no_filters_and_names_the_idle_rules(show):
    page = show(checked(SOUND))
    assert page.locator("h1").inner_text() == "Ready to publish"
    assert page.locator("#filters").count() == 0
    idle = page.locator("#rules details", has_text="found nothing to check")
    assert "date-order" in idle.locator("code").all_text_contents()


def test_a_huge_report_says_what_it_shows_and_can_still_be_searched(show):
    findings = [finding(record=f"Person {n}", focus=f"urn:p:{n}") for n in range(49_999)]
    page = show(outcome_of([*findings, finding("two-fathers", record="Luca")]))
    assert "2,000 of 50,000 findings" in page.locator("#partial").inner_text()
    assert "--report findings.csv" in page.locator("#partial").inner_text()
    contents = page.locator(".contents .sign").all_text_contents()
    assert contents == ["49,999 violations", "1 violation"]
    page.fill("[name=search]", "luca")
    assert page.locator("#by-rule li:not([hidden]) b").all_text_contents() == ["Luca"]
