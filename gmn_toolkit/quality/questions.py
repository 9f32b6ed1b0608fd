"""Lists what the survey would ask an editor."""

from gmn_toolkit.model.answers import FATHER, SAME_DOCUMENT, SAME_PERSON, Question
from gmn_toolkit.model.quality import Quality


def open_questions(quality: Quality) -> list[Question]:
    """Return the questions on documents, on persons and on fathers, the likeliest first in each."""
    return [
        *(Question(SAME_DOCUMENT, *pair) for pair in quality.duplicates.documents),
        *(Question(SAME_PERSON, *pair) for pair in quality.duplicates.pairs),
        *(
            Question(FATHER, child.record, *father)
            for child in quality.fathers.questions
            for father in child.candidates
        ),
    ]
