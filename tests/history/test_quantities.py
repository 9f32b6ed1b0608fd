"""The grammars of money and time, with the ontology's own abbreviations."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gmn_toolkit.history.durations import in_words, read_age, read_duration
from gmn_toolkit.history.money import read_amount
from gmn_toolkit.model.ontology import Ontology

UNITS = Ontology.load().units


@pytest.mark.parametrize(
    ("text", "number", "currency"),
    [
        ("133 l. 6 s. 8 d.", "133.3333", "lire"),
        ("12 lire 10 soldi", "12.5", "lire"),
        ("12 lire e 10 soldi", "12.5", "lire"),
        ("12 l., 10 s., 6 d.", "12.525", "lire"),
        ("libras 12 solidos 10", "12.5", "lire"),
        ("L. 12.10.6", "12.525", "lire"),
        ("12.10.6", "12.525", "lire"),
        ("£12 10s 6d", "12.525", "lire"),
        ("162 l. 10s 2d", "162.5083", "lire"),
        ("120 l. 14 s. 8 d.i.", "120.7333", "lire"),
        ("78 15 s", "78.75", "lire"),
        ("30 soldi", "1.5", "lire"),
        ("150 lire", "150", "lire"),
        ("107.08 lire", "107.08", "lire"),
        ("12,5 lire", "12.5", "lire"),
        ("1 200 lire", "1200", "lire"),
        ("12½ LIRE", "12.5", "lire"),
        ("50 dc.", "50", "ducats"),
        ("fl. 10.5", "10.5", "florins"),
    ],
)
def test_a_sum_of_money(text, number, currency):
    amount = read_amount(text, UNITS.currencies)
    assert (amount.number, amount.currency.name, amount.words) == (number, currency, text)


@pytest.mark.parametrize(
    ("cell", "currency", "number"),
    [
        ("133 l. 6 s. 8 d.", "lire", "133.3333"),
        ("50 dc.", "ducats", "50"),
        ("L. 12.10.6", "lire", "12.525"),
        ("78 15 s", "lire", "78.75"),
    ],
)
def test_a_columns_currency_after_a_cell_that_names_its_own(cell, currency, number):
    amount = read_amount(f"{cell} {currency}", UNITS.currencies)
    assert (amount.number, amount.currency.name, amount.words) == (number, currency, cell)


@pytest.mark.parametrize(
    "text",
    [
        *("", "150", "lire", "12 l. 10", "50 dc. lire", "10 fl. 5 s.", "12 l. 5 dc.", "50 d."),
        *("77 l. 1 d. 8 s.", "12.25.6", "12.10.6 dc.", "1.250 lire", "L. 12.10", "20 dc. each"),
        *('200 l. of "paghe"', "12 mine of wheat", "12 lemons", "100-120 lire", "9" * 5000),
    ],
)
def test_what_is_no_sum_or_could_be_two_is_not_read(text):
    assert read_amount(text, UNITS.currencies) is None


@given(st.integers(0, 9999), st.integers(0, 19), st.integers(0, 11))
def test_the_number_gives_back_every_denaro(lire, soldi, denari):
    for text in (f"{lire} l. {soldi} s. {denari} d.", f"L. {lire}.{soldi}.{denari}"):
        number = Fraction(read_amount(text, UNITS.currencies).number)
        assert round(number * 240) == lire * 240 + soldi * 12 + denari


@pytest.mark.parametrize(
    ("text", "term", "age"),
    [
        ("10", "10 years", "10"),
        ("2.75", "2.75 years", "2.75"),
        ("27.984375", "27.984375 years", "27.984375"),
        ("12½", "12.5 years", "12.5"),
        ("12 1/2", "12.5 years", "12.5"),
        ("c. 20", "20 years", "20"),
        ("ca.20", "20 years", "20"),
        ("annorum 20 vel circa", "20 years", "20"),
        ("18 months", "18 months", "1.5"),
        ("2 anni e 6 mesi", "30 months", "2.5"),
        ("P3Y2M", "38 months", "3.1667"),
        ("P3Y0M0D", "3 years", "3"),
        ("40 days", "40 days", None),
        ("P1M15D", "1 months 15 days", None),
        *((text, "", None) for text in ("for life", "-1", "20-22", "2 years 3 years", "PT5M", "")),
    ],
)
def test_a_term_and_an_age(text, term, age):
    assert (in_words(read_duration(text, UNITS.time)), read_age(text, UNITS.time)) == (term, age)
