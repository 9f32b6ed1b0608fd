"""Derives standard SHACL for the rules on names from the grammar's word lists."""

import re
from collections.abc import Collection, Iterable, Iterator

from gmn_toolkit.history.names.grammar import Grammar
from gmn_toolkit.history.names.tokens import DASHES, FATHER_WORDS
from gmn_toolkit.model.names import NAME, grammar_of, naming_terms
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import SEVERITY_TERMS, read_rule
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RULE, SH, prefixed
from gmn_toolkit.rdf.terms import Term, literal, text_of

_PLACEHOLDER = re.compile(r"\{([A-Za-z]+)\}")
_SPECIAL = re.compile(r"[\\.^$|?*+()\[\]{}]")
_NOTHING = "\uffff"
"""Stands for an empty list, which as a pattern would match everywhere."""
_FATHER_RULE = RULE["patronymic-father"]


def name_shapes(shapes: Graph, ontology: Ontology, used: Collection[Term] | None) -> Iterator[str]:
    """Yield Turtle for the rules on names, with the grammar's word lists in their patterns.

    With ``used`` the shapes are for the toolkit's own run, and only for those properties. Without
    it they are for other tools, and include a query for the rule on fathers.
    """
    rules = sorted(
        rule
        for rule in {*shapes.subjects_of(NAME.faultIf), *shapes.subjects_of(NAME.unless)}
        if used is None or shapes.value(rule, SH.path) in used
    )
    if not rules:
        return
    grammar = grammar_of(ontology)
    lists = _placeholder_patterns(grammar)
    for rule in rules:
        faults, alternatives = (
            [_pattern_shape(text_of(each), lists) for each in shapes.objects(rule, word)]
            for word in (NAME.faultIf, NAME.unless)
        )
        if faults:
            fault = faults[0] if len(faults) == 1 else f"[ sh:or ( {' '.join(faults)} ) ]"
            alternatives.append(f"[ sh:not {fault} ]")
        # The shortest first: an engine stops at the first that holds.
        rows = "\n        ".join(["rule:no-words", *sorted(alternatives, key=len)])
        yield f"{prefixed(rule)} sh:or (\n        {rows}\n    ) .\n"
    is_possible = all(map(ontology.with_aspect, ("patronymic", "father")))
    if used is None and is_possible and shapes.describes(_FATHER_RULE):
        yield _father_query_shape(shapes, ontology, lists)


def _placeholder_patterns(grammar: Grammar) -> dict[str, str]:
    """Return the regular expression for each placeholder, such as ``{title}``, in a name rule."""
    lists = grammar.words.lists
    fathers = [word for role in FATHER_WORDS for word in lists[role]]
    whole = [word for word in fathers if not word.endswith(".")]
    men = [form for forms in grammar.given.mens_forms().values() for form in forms]
    return {
        "abbreviation": _any_of(word for word in fathers if word.endswith(".")),
        # “F.” may be an initial.
        "Abbreviation": _any_of(word.capitalize() for word in lists["late"] if word.endswith(".")),
        "fatherWord": _any_of(whole),
        "FatherWord": _any_of(word.capitalize() for word in (*whole, *lists["former"])),
        "otherSpelling": _any_of(w if w.endswith(".") else f"{w} " for w in grammar.words.standard),
        "man": _any_of(filter(grammar.given.is_mans, men)),
        "dashes": DASHES,
        **{role: _any_of(lists[role]) for role in ("former", "of", "title")},
    }


def _any_of(words: Iterable[str]) -> str:
    """Return a regular expression that matches any one of the words."""
    escaped = [_SPECIAL.sub(lambda sign: f"\\{sign[0]}", word) for word in sorted(set(words))]
    return f"({'|'.join(escaped) or _NOTHING})"


def _fill_placeholders(template: str, lists: dict[str, str]) -> str:
    """Return the template with each known placeholder replaced by its regular expression."""
    return _PLACEHOLDER.sub(lambda place: lists.get(place[1], place[0]), template)


def _pattern_shape(template: str, lists: dict[str, str]) -> str:
    """Return an ``sh:pattern`` shape for the template. It ignores case if it has no capitals."""
    pattern = _fill_placeholders(template, lists)
    flags = ' ; sh:flags "i"' if (template + pattern).islower() else ""
    return f"[ sh:pattern {literal(pattern)}{flags} ]"


def _father_query_shape(shapes: Graph, ontology: Ontology, lists: dict[str, str]) -> str:
    """Return a SPARQL shape that finds patronymics which do not fit the linked father's name.

    It is for other tools, and finds only part of what the toolkit's grammar does: names that
    consist of listed words and nothing else.
    """
    rule = read_rule(shapes, _FATHER_RULE, "")
    rows = grammar_of(ontology).given.mens_forms().values()
    # Commas, since pySHACL takes any “inus ” for the keyword MINUS.
    table = "".join(f"|,{','.join(forms)}," for forms in rows) + "|"
    word = "[A-ZÀ-ÖØ-Þ][a-zß-öø-ÿ]+"
    opening = _fill_placeholders(f"^({word} )+({{abbreviation}} )", lists)
    paths = {aspect: "|".join(ontology.with_aspect(aspect)) for aspect in ("patronymic", "father")}
    query = f"""
        SELECT $this ?value ?called ?father WHERE {{
            $this {paths["patronymic"]} ?value ; {paths["father"]} ?father .
            FILTER (REGEX(STR(?value), {literal(f"{opening}{word}$")}))
            BIND (REPLACE(STR(?value), "^.* ", "") AS ?called)
            BIND ({literal(table)} AS ?table)
            BIND (CONCAT(",", ?called, ",") AS ?form)
            FILTER (CONTAINS(?table, ?form))
            BIND (CONCAT(REPLACE(STRBEFORE(?table, ?form), "^.*[|]", ""), ?form,
                STRBEFORE(STRAFTER(?table, ?form), "|")) AS ?forms)
            ?father {"|".join(naming_terms(ontology))} ?name .
            BIND (CONCAT(",", REPLACE(STR(?name), " .*", ""), ",") AS ?first)
            BIND (CONCAT(",", REPLACE(STRAFTER(STR(?name), " "), " .*", ""), ",") AS ?second)
        }}
        GROUP BY $this ?value ?called ?father
        HAVING (MAX(IF(!CONTAINS(?table, ?first) || CONTAINS(?forms, ?first)
            || CONTAINS(?forms, ?second), 1, 0)) = 0)
    """.replace("\\", "\\\\")
    targets = [prefixed(term) for term in ontology.with_aspect("patronymic")]
    return (
        f"{prefixed(RULE[f'{rule.id}.plain'])} a sh:NodeShape ;\n"
        f"    rule:partOf {prefixed(rule.term)} ;\n"
        f"    rule:path {targets[0]} ;\n"
        f"    sh:severity {prefixed(SEVERITY_TERMS[rule.severity])} ;\n"
        f"    sh:message {literal(rule.message, language='en')} ;\n"
        f"    sh:targetSubjectsOf {', '.join(targets)} ;\n"
        f'    sh:sparql [ sh:select """{query}""" ] .\n'
    )
