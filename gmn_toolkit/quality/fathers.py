"""Suggests fathers for persons whose patronymic names a father who is not linked."""

from itertools import islice

from gmn_toolkit.history.names.grammar import Name
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.quality import MOST_QUESTIONS, Father, FatherQuestion, Fathers
from gmn_toolkit.quality.duplicate_evidence import Evidence
from gmn_toolkit.quality.kin import Kin
from gmn_toolkit.quality.namesakes import Namesakes
from gmn_toolkit.quality.person_dates import AT_THE_SAME_TIME, FATHERS_AGE, PersonDates
from gmn_toolkit.quality.records_by_class import Records
from gmn_toolkit.rdf.terms import Term

_LEAST_NEARNESS = 0.1
_MOST_CANDIDATES = 5
_MOST_COMPARISONS = 50_000
"""The rarest names are tried first, so that a large dataset costs no more than this."""


class FatherSearch:
    """Finds the men whose names and dates fit the father in a patronymic."""

    def __init__(self, kin: Kin, names: Namesakes, dates: PersonDates, evidence: Evidence) -> None:
        self._kin, self._names, self._dates, self._evidence = kin, names, dates, evidence

    def questions(self, records: Records, dataset: Dataset) -> Fathers:
        """Return the possible fathers of each person who has a patronymic and no linked father.

        A person whose link to a father may be private is skipped: the answer could give it away.
        """
        kin, names = self._kin, self._names
        links = records.ontology.with_aspect("father")
        open_cases = []
        for person in names.values.keys() - kin.fathers.keys():
            sure = [name for name in names.names(person) if name.father]
            if sure and not any(dataset.may_hide(person, link) for link in links):
                name = max(sure, key=lambda name: len(name.forefathers))
                groups = [names.bearers.get(key, set()) for key in names.keys_of_father(name)]
                open_cases.append((sum(map(len, groups)), person, name, groups))
        questions: list[FatherQuestion] = []
        comparisons, has_more = 0, False
        for size, person, name, groups in sorted(open_cases, key=lambda case: case[:2]):
            comparisons += size
            if has_more := comparisons > _MOST_COMPARISONS or len(questions) == MOST_QUESTIONS:
                break
            men = {man for g in groups for man in g if (person, man) not in dataset.denied_fathers}
            found = self._candidates(person, name, men)
            possible = (each for each in found if not kin.descends_from(each.record, person))
            if best := tuple(islice(possible, _MOST_CANDIDATES)):
                count = len(best) if len(best) < _MOST_CANDIDATES else len(found)
                questions.append(FatherQuestion(person, name.forefathers[0].text, best, count))
        questions.sort(key=lambda each: (each.found, -len(each.candidates[0].reasons), each.record))
        return Fathers(questions, has_more, len(open_cases))

    def _candidates(self, person: Term, name: Name, namesakes: set[Term]) -> list[Father]:
        """Return those of ``namesakes`` who could be the person's father, the likeliest first."""
        kin, names = self._kin, self._names
        if not namesakes.isdisjoint(kin.other_parents.get(person, ())):
            return []
        ranked = []
        for man in namesakes - {person, *kin.spouses.get(person, ())}:
            line = names.forefathers(man)
            if not (
                self._evidence.forefathers_agree(name.forefathers[1:], line)
                and self._could_be_father(man, person)
            ):
                continue
            nearness = self._dates.nearness(person, man, FATHERS_AGE)
            if nearness < _LEAST_NEARNESS:
                continue
            facts = {
                "his name fits": True,
                "his father's name fits": line and len(name.forefathers) > 1,
                "married to the mother": {*kin.spouses.get(man, ())} & {*kin.parents(person)},
                "named in the same document": kin.shared(kin.documents, man, person),
                "lived a generation earlier": nearness >= AT_THE_SAME_TIME,
            }
            reasons = tuple(reason for reason, holds in facts.items() if holds)
            ranked.append((-len(reasons), -round(nearness, 9), Father(man, reasons)))
        return [father for _, _, father in sorted(ranked)]

    def _could_be_father(self, man: Term, child: Term) -> bool:
        """Return whether the man is no sibling of the child, and his dates fit a father's."""
        siblings = {*self._kin.parents(man)} & {*self._kin.parents(child)}
        return not siblings and self._dates.could_be_father(man, child)
