import datetime
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gmn_toolkit.model.dates import span_of
from gmn_toolkit.rdf.terms import literal
from tests.support import report, write


@pytest.mark.parametrize(
    ("text", "first", "last"),
    [
        ("1450", "1450-01-01", "1450-12-31"),
        ("1452-02", "1452-02-01", "1452-02-29"),
        ("1500-02", "1500-02-01", "1500-02-28"),
        ("1500-02-29", "1500-02-28", "1500-03-01"),
        ("1450/1455-06", "1450-01-01", "1455-06-30"),
        ("1450-03-02T23:30:00-05:00", "1450-03-02", "1450-03-02"),
        ("-0044-03-15", "-0044-03-15", "-0044-03-15"),
    ],
)
def test_a_date_covers_an_interval(text, first, last):
    span = span_of(literal(text))
    assert (str(span.first), str(span.last)) == (first, last)


@given(st.integers(1, 9999), st.integers(0, 13), st.integers(0, 32))
@settings(max_examples=500)
def test_a_day_exists_if_the_standard_library_says_so(year, month, day):
    try:
        exists = bool(datetime.date(year, month, day))
    except ValueError:
        exists = False
    span = span_of(literal(f"{year:04}-{month:02}-{day:02}"))
    assert bool(span and span.precision == "day") == exists


def test_the_shapes_reject_just_the_dates_that_the_expander_cannot_read():
    years = ["0000", "0004", "1400", "1450", "1452", "1600", "-0044", "45", "14500"]
    rests = [
        "",
        "-00",
        "-02",
        "-13",
        "-02-28",
        "-02-29",
        "-02-30",
        "-04-31",
        "-12-31",
        "-01-00",
    ]
    tails = [
        "",
        "Z",
        "T10:30",
        "T",
        "+01:00",
        "/1700",
        "/1700/1800",
        "/",
        "/1700-02-29",
        "/1701-02-29",
        "?",
    ]
    texts = [year + rest + tail for year in years for rest in rests for tail in tails]
    data = "".join(f':p{n} gmn:P98i_1_has_birth_date "{text}" .\n' for n, text in enumerate(texts))
    findings = report("validate", write("dates.ttl", data))["findings"]
    rejected = {
        f["value"] for f in findings if f["rule"] in ("date-invalid", "date-interval-reversed")
    }
    # An open end and a question mark are the only spellings here that are not canonical.
    canonical = {text: re.sub("/$", "/..", text).replace("?", "~") for text in texts}
    assert rejected == {text for text in texts if not span_of(literal(canonical[text]))}
