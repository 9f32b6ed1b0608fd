"""The workbook of questions: possible duplicates and fathers, with a column for the answers."""

from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from gmn_toolkit.model import answers
from gmn_toolkit.model.answers import Question, open_questions
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.record_view import RecordViews
from gmn_toolkit.rdf.terms import Term, is_blank, text_of
from gmn_toolkit.reports.wording import counted, record_id, shortened
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.system.plain_text import printable
from gmn_toolkit.system.xlsx import Workbook

_WIDTHS = {
    answers.QUESTION: 16,
    answers.ANSWER: 14,
    "Why it is asked": 26,
    "First record": 52,
    "Second record": 52,
    answers.FIRST: 40,
    answers.SECOND: 40,
    f"{answers.VERSION_HEADING} {answers.FORMAT_VERSION}": 26,
}
_MOST_FACTS, _MOST_MENTIONS, _LONGEST_LINE = 12, 5, 150
_INSTRUCTIONS = (
    "Each row of the sheet Questions asks about two records. Compare them, and choose an answer "
    "in the column Answer. If you are not sure, leave it empty.",
    "For two documents or two persons, answer “same” or “different”. If two documents are the "
    "same, so are their parties who have the same role and name.",
    "For a father, answer “is the father”, which links him, or “is not”, which publishes nothing.",
    "You may sort the rows, and add columns for notes. Leave the headings, the questions and the "
    "addresses as they are. Corrections to the records belong in your own tables.",
    "Save the workbook under a new name, such as answers-1.xlsx, and name it as an input of every "
    "build, or put it in a folder that is one. Answered questions are then not asked again.",
)


def render(outcome: Outcome) -> bytes:
    """Return the workbook, with a sheet of questions and one of instructions."""
    questions, remarks = answerable_questions(outcome)
    mark = Mark("questions", outcome.include_internal)
    book = Workbook()
    choices = {(n, 1): list(each.kind.answers) for n, each in enumerate(questions, 1)}
    book.add_form(answers.SHEET, _WIDTHS, _rows(questions, outcome), choices)
    notes = [[note] for note in (*_INSTRUCTIONS, *remarks, str(mark))]
    book.add_form("Instructions", {"How to answer": 110}, notes, {})
    return book.finish(mark)


def answerable_questions(outcome: Outcome) -> tuple[list[Question], list[str]]:
    """Return the questions that a table can answer, and remarks on those that are left out."""
    quality = outcome.quality
    asked = open_questions(quality) if quality else []
    questions = [each for each in asked if not (is_blank(each.first) or is_blank(each.second))]
    notes = []
    if left_out := len(asked) - len(questions):
        notes.append(
            f"Left out, because a record has no address: {counted(left_out, 'question')}. The "
            "HTML report shows them. Give those records ids."
        )
    if quality and (
        quality.duplicates.has_more
        or quality.duplicates.has_more_documents
        or quality.fathers.has_more
    ):
        notes.append("There are more questions. They appear as these are answered.")
    return questions, notes


def evidence_for(questions: list[Question], outcome: Outcome) -> dict[Term, list[str]]:
    """Return lines on each record that is asked about: its name, what is known, and its row."""
    if not outcome.dataset:
        return {}
    views = RecordViews(outcome.dataset, outcome.ontology)
    records = {record for each in questions for record in (each.first, each.second)}
    places = outcome.dataset.origins.locate({(record, None, None) for record in records})
    evidence = {}
    for record in records:
        place = places.get((record, None, None))
        lines = [*_evidence(record, views), *([f"Entered in {place}"] if place else [])]
        evidence[record] = [shortened(printable(line), _LONGEST_LINE) for line in lines]
    return evidence


def check_unanswered(path: Path) -> None:
    """Raise GmnError if the file at the path is a workbook with answers."""
    if path.is_file() and (count := _count_answers(path)):
        raise GmnError(
            f"{path} has {counted(count, 'answer')}, so it was not replaced. Rename it, as "
            "answers-1.xlsx for example, and name that as an input. Or choose another name for "
            "the new questions."
        )


def _count_answers(path: Path) -> int:
    """Return how many cells are filled under the heading for answers; 0 if it is no workbook."""
    try:
        with CalamineWorkbook.from_path(path) as book:
            sheets = [book.get_sheet_by_name(name).to_python() for name in book.sheet_names]
    except (CalamineError, OSError):
        return 0
    columns = (column for rows in sheets for column in zip(*rows, strict=True))
    return sum(len(each) - each.count("") - 1 for each in columns if answers.ANSWER in each)


def _rows(questions: list[Question], outcome: Outcome) -> list[list[str]]:
    """Return each question's cells, in the order of the columns."""
    evidence = {each: "\n".join(lines) for each, lines in evidence_for(questions, outcome).items()}
    return [
        [
            *(kind.wording, "", "\n".join(reasons), evidence[first], evidence[second]),
            *(record_id(text_of(first)), record_id(text_of(second))),
        ]
        for kind, first, second, reasons in questions
    ]


def _evidence(record: Term, views: RecordViews) -> list[str]:
    """Return lines that give a record's name, its facts, and its roles in other records."""
    view = views.of(record)
    facts = [fact.in_words() for fact in view.facts_beyond_name()]
    mentions = views.mentions(record)
    roles = []
    for other, fact in mentions[:_MOST_MENTIONS]:
        date = views.date(other)
        word = "of" if views.is_person(other) else "in"
        roles.append(f"{fact.label} {word} {views.name(other)}{f' ({date[1]})' if date else ''}")
    more = len(facts[_MOST_FACTS:]) + len(mentions[_MOST_MENTIONS:])
    rest = [f"and {more:,} more"] if more else []
    return [f"{view.name} ({view.kind})", *facts[:_MOST_FACTS], *roles, *rest]
