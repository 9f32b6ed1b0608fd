"""The possible duplicates and fathers, as the JSON report has them."""

from gmn_toolkit.model.quality import Quality
from gmn_toolkit.rdf.terms import text_of


def questions(quality: Quality) -> dict[str, object]:
    return {
        "duplicates": [
            {"records": [text_of(first), text_of(second)], "reasons": reasons}
            for first, second, reasons in quality.duplicates.pairs
        ],
        "more_duplicates": quality.duplicates.has_more,
        "possible_fathers": [
            {
                "record": text_of(record),
                "called": called,
                "candidates": [
                    {"record": text_of(father), "reasons": reasons} for father, reasons in best
                ],
                "candidates_found": found,
            }
            for record, called, best, found in quality.fathers.questions
        ],
        "more_possible_fathers": quality.fathers.has_more,
    }
