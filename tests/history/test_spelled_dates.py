"""Dates as people spell them."""

import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gmn_toolkit.history.dates import in_words, parse_span
from gmn_toolkit.history.spelled_dates import date_readings

DATES = {
    "1450-03-25": [
        *("25/03/1450", "25.3.1450", "25-03-1450", "03/25/1450", "1450/3/25", "25.III.1450"),
        *("25 March 1450", "March 25, 1450", "25th of March, 1450", "25-Mar-1450", "Mar. 25 1450"),
        *("25 marzo 1450", "1450 marzo 25", "1450, 25 marzo", "die 25 martii 1450", "25 März 1450"),
        *(
            "25 de marzo de 1450",
            "1450-03-25 00:00:00",
            "25/03/1450 0:00",
            "Monday, March 25, 1450",
        ),
    ],
    "1450-01-01": [
        "1° gennaio 1450",
        "1º gen. 1450",
        "1er janvier 1450",
        "1 Januarii 1450",
        "1/1/1450",
    ],
    "1450-09-08": ["8 7bre 1450", "8 sett. 1450", "8 Sept 1450", "8 septembris 1450"],
    "1450-03": ["marzo 1450", "March 1450", "03/1450", "1450 Mar"],
    "1450": ["1450.0", "1,450", "1.450"],
    "0950": ["950", "AD 950"],
    "0950-03-09": ["9 March 950"],
    "1409-10": ["1409-10"],
    "-0044": ["-0044", "44 BC"],
    "../1402": [
        "a. 1402",
        "a.1402",
        "ante 1402",
        "before 1402",
        "prima del 1402",
        "BEF 1402",
        "–1402",
        "../1402",
        "[..1402]",
        "avant 1402",
        "antes de 1402",
        "vor 1402",
        "?–1402",
        "TO 1402",
        "/1402",
    ],
    "1447/..": [
        "p. 1447",
        "post 1447",
        "after 1447",
        "dopo il 1447",
        "AFT 1447",
        "1447–",
        "1447-",
        "1447/..",
        "[1447..]",
        "après 1447",
        "después de 1447",
        "depois de 1447",
        "nach 1447",
        "1447–?",
        "FROM 1447",
    ],
    "../1450-04": ["ante aprile 1450", "before April 1450", "a. apr. 1450"],
    "1410~": [
        "c. 1410",
        "c1410",
        "ca. 1410",
        "circa 1410",
        "ABT 1410",
        "EST 1410",
        "1410~",
        "1410?",
        "1410%",
        "vers 1410",
        "um 1410",
        "hacia 1410",
        "verso il 1410",
        "1410 circa",
        "1410 (?)",
    ],
    "../1410~": ["before c. 1410", "–1410?"],
    "1400/1405": [
        "between 1400 and 1405",
        "BET 1400 AND 1405",
        "1400–1405",
        "tra il 1400 e il 1405",
        "zwischen 1400 und 1405",
        "FROM 1400 TO 1405",
        "[1400..1405]",
        "after 1400 and before 1405",
        "p. 1400, a. 1405",
    ],
    "1400~/1405~": ["c. 1400–1405"],
    "1400/1405~": ["1400–c. 1405", "1400/1405?"],
    "1420/1425": ["1420–25"],
    "141X": ["141X", "141x", "1410s", "the 1410's", "années 1410"],
    "14XX": [
        "14XX",
        "15th century",
        "15th c.",
        "sec. XV",
        "XV secolo",
        "saec. XV",
        "XVe siècle",
        "siglo XV",
        "século XV",
        "15. Jahrhundert",
        "1400s",
    ],
    "1430-02-12/1431-02-12": ["12 Feb 1430/31", "12 FEB 1430/1", "12 febbraio 1430/1431"],
    "../1431-02-12": ["BEF 12 FEB 1430/31"],
    "1432-02-29": ["29 Feb 1431/32"],
    "1500-02-29": ["29 February 1500", "29/02/1500"],
    "1450/1455": ["1450-1455", "1450 – 1455"],
    "1450-03/1451-04-20": ["marzo 1450 - 20/04/1451"],
    "1450-03-25T10:30:00": ["25/03/1450 10:30"],
    "../1450": ["?-1450", "? -1450", "????-1450", "…-1450", "pre-1450", "ante-1450"],
    "../1450~": ["?-1450?", "?-c. 1450"],
    "1450/..": ["post-1450", "1450-?", "1450-????"],
    "1450~": ["c.-1450", "circa-1450", "%1450"],
    "-0044~": ["c. -0044", "c. 44 BC"],
    "-0044-03-15": ["15 March 44 BC", "March 15, 44 B.C.E."],
    "0099": ["99 AD", "AD 99", "99 CE", "99 d.C."],
    "0079-08-24": ["24 August 79 AD", "24 August AD 79"],
    "1451/1455": ["BET 1451 - 1455", "between 1451-1455"],
    "1450-03-03/1450-03-05": [
        "between 3 and 5 March 1450",
        "3–5 Mar 1450",
        "dal 3 al 5 marzo 1450",
    ],
    "1450-03-03/1450-04-05": ["FROM 3 MAR TO 5 APR 1450", "March 3 – April 5, 1450"],
    "1450-03/1450-05": ["BET MAR AND MAY 1450", "1450-21"],
    "1450-01/1451-02": ["1450-24"],
    "1452": ["1452-XX", "1452-XX-XX"],
    "1450-03~": ["1450-?03", "1450?-03", "1450-03-XX~"],
    "1450-03-10/1450-03-19": ["1450-03-1X"],
    "../1455": ["[..1450,1455]"],
}


@pytest.mark.parametrize(("text", "iso"), [(t, iso) for iso, texts in DATES.items() for t in texts])
def test_dates(text, iso):
    assert date_readings(text, None) == (iso,)


@pytest.mark.parametrize(
    "text",
    [
        *("31 February 1450", "29/02/1450", "25/03/50", "c. 50", "?", "ante marzo"),
        *(
            "1402/03",
            "141?",
            "1409-13",
            "1450-13-01/1700",
            "[141-]",
            "–",
            "1409–10",
            "a. 1400–p. 1450",
            "../..",
            "early 15th century",
            "xx",
            "c.",
            "3 jui 1450",
            "45000",
            "1450.03",
            "25 marzo",
            "50",
        ),
        *("25 marzo 1450/3", "3-4 marzo 1450", "3 id. mar. 1450", "di 1450"),
        *(
            "1420-21",
            "1450-02-3X",
            "145X-13",
            "XXXX",
            "[1450,03]",
            "{1450,1452}",
            "[..1450,1455..]",
        ),
        *("March 3–5, 1450", "5-6 AD", "ad 25 martii", "0 AD", "Dec 25", "between 1450"),
    ],
)
def test_what_is_not_plainly_a_date_is_not_read(text):
    assert date_readings(text, None) == ()


def test_a_declared_order_is_not_overruled():
    assert date_readings("03/25/1450", "dmy") == ()


@given(st.dates(datetime.date(1000, 1, 1), datetime.date(1999, 12, 31)))
def test_a_date_in_figures_has_two_readings_exactly_when_day_and_month_can_swap(day):
    text = f"{day.day}/{day.month}/{day.year}"
    readings = date_readings(text, None)
    assert readings[0] == day.isoformat()
    assert len(readings) == 1 + (day.day <= 12 and day.day != day.month)
    assert date_readings(text, "dmy") == (day.isoformat(),)


def test_an_open_date_in_figures_keeps_both_readings():
    assert date_readings("before 3/4/1450", None) == ("../1450-04-03", "../1450-03-04")


@pytest.mark.parametrize(
    "text",
    [
        *("../1402", "1447/..", "1410~", "141X", "14XX", "1400~/1405-02"),
        *("1450-03-XX", "1450-XX", "1450-XX-XX", "1XXX", "145X-03", "1450-XX-25"),
        *("1450-21", "1450-22", "1450-23", "1450-21/1451-22"),
        *("[1450,1452]", "[1452,1450-03]", "[1450,1452..1455]"),
    ],
)
def test_the_edtf_package_gives_the_same_bounds(text):
    from edtf import parse_edtf

    (reading,) = date_readings(text, None)
    span, judged = parse_span(reading), parse_edtf(text)
    assert (span.first is None, span.last is None) == (text.startswith(".."), text.endswith(".."))
    assert span.first is None or span.first == tuple(judged.lower_strict()[:3])
    assert span.last is None or span.last == tuple(judged.upper_strict()[:3])


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("1410~", "1400-01-01", "1420-12-31"),
        ("1400/1405~", "1400-01-01", "1415-12-31"),
        ("0005~", "-0006-01-01", "0015-12-31"),
        ("1404-02-29~", "1394-02-28", "1414-03-01"),
    ],
)
def test_only_approximate_ends_are_widened(text, first, last):
    span = parse_span(text).widened(10)
    assert (str(span.first), str(span.last)) == (first, last)


def test_messages_need_no_edtf():
    assert in_words("../1410~") == "about 1410 or earlier"
    assert in_words("141X/..") == "1410–1419 or later"


@given(st.text(alphabet="0123456789 -–/.?~[]acpXx", max_size=14))
def test_any_text_gives_canonical_ends_or_nothing(text):
    for reading in date_readings(text, None):
        assert all(end == ".." or parse_span(end) for end in reading.split("/"))
