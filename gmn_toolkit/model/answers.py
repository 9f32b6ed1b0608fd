"""The questions that the toolkit asks an editor, and what each answer states."""

from typing import NamedTuple

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.quality import Quality
from gmn_toolkit.rdf.namespaces import GMN, OWL
from gmn_toolkit.rdf.terms import Term

FORMAT_VERSION = 1
"""The version of the workbook of questions. It stands in a heading, which every program keeps."""
VERSION_HEADING = "# gmn questions, format"
SHEET = "Questions"
QUESTION, ANSWER, FIRST, SECOND = "Question", "Answer", "First address", "Second address"
"""The headings of the columns that are read. All others are for the editor's eyes."""

HAS_FATHER = "father"
"""Stands in for the shortcut with this aspect, which only the ontology knows."""
NOT_CHILD_OF = GMN.is_not_child_of


class QuestionKind(NamedTuple):
    """A question's wording, and the link from the first record to the second for each answer."""

    wording: str
    answers: dict[str, Term]
    """The answer that means yes comes first."""


_SAME_OR_DIFFERENT = {"same": OWL.sameAs, "different": OWL.differentFrom}
SAME_DOCUMENT = QuestionKind("Same document?", _SAME_OR_DIFFERENT)
SAME_PERSON = QuestionKind("Same person?", _SAME_OR_DIFFERENT)
FATHER = QuestionKind(
    "Is the second the father of the first?", {"is the father": HAS_FATHER, "is not": NOT_CHILD_OF}
)
QUESTION_KINDS = (SAME_DOCUMENT, SAME_PERSON, FATHER)


class Question(NamedTuple):
    """One thing to ask about two records, with the reasons for asking."""

    kind: QuestionKind
    first: Term
    second: Term
    reasons: tuple[str, ...]


class Answer(NamedTuple):
    """A link that an editor's answer states. A record is None if its cell holds no address."""

    first: Term | None
    link: Term
    second: Term | None
    place: Source
    address_places: tuple[Source, Source]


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
