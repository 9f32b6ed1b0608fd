"""Linked Art's words. Each AAT id is in its Name specification or in cromulent's vocabulary."""

from functools import cache
from typing import Any, TypeAlias

from gmn_toolkit.rdf.json_contexts import LINKED_ART, linked_art_context
from gmn_toolkit.rdf.namespaces import AAT, CRM, GMN
from gmn_toolkit.rdf.terms import Term, iri, language_of, text_of

Json: TypeAlias = dict[str, Any]

CONTEXT = LINKED_ART

# The first that fits is used.
RECORD_TYPES = {
    CRM.E21_Person: "Person",
    CRM.E74_Group: "Group",
    CRM.E53_Place: "Place",
    CRM["E22_Human-Made_Object"]: "HumanMadeObject",
    CRM.E78_Curated_Holding: "Set",
    CRM.E7_Activity: "Activity",
    CRM.E5_Event: "Event",
    CRM.E4_Period: "Period",
    CRM.E98_Currency: "Currency",
    CRM.E56_Language: "Language",
    CRM.E57_Material: "Material",
    CRM.E58_Measurement_Unit: "MeasurementUnit",
    CRM.E55_Type: "Type",
    CRM.E33_Linguistic_Object: "LinguisticObject",
    CRM.E31_Document: "LinguisticObject",
    CRM.E36_Visual_Item: "VisualItem",
    CRM.E89_Propositional_Object: "PropositionalObject",
}
ANY = frozenset(RECORD_TYPES.values())
ACTORS = frozenset({"Person", "Group"})
EVENTS = frozenset({"Activity", "Event", "Period"})
CONCEPTS = frozenset({"Type", "Currency", "Language", "Material", "MeasurementUnit"})


def concept(term: Term, label: str, kind: str = "Type") -> Json:
    """Return the JSON reference to a concept, with its id, type and label."""
    return {"id": text_of(term), "type": kind, "_label": label}


PRIMARY_NAME = concept(AAT["300404670"], "Primary Name")
DISPLAY_TITLE = concept(AAT["300404669"], "Display Title")
PROVENANCE = concept(AAT["300055863"], "Provenance Activity")
SOURCE_STATEMENT = concept(AAT["300404764"], "Source Statement") | {
    "classified_as": [concept(AAT["300418049"], "Brief Text")]
}
GIVEN_NAME = AAT["300404651"]

LANGUAGES = {
    "ar": ("300387843", "Arabic"),
    "ca": ("300388072", "Catalan"),
    "de": ("300388344", "German"),
    "el": ("300388361", "Greek"),
    "en": ("300388277", "English"),
    "es": ("300389311", "Spanish"),
    "fa": ("300388296", "Farsi"),
    "fr": ("300388306", "French"),
    "grc": ("300387827", "Ancient Greek"),
    "he": ("300388401", "Hebrew"),
    "hr": ("300388185", "Croatian"),
    "it": ("300388474", "Italian"),
    "ka": ("300388343", "Georgian"),
    "la": ("300388693", "Latin"),
    "nl": ("300388256", "Dutch"),
    "pl": ("300389109", "Polish"),
    "pt": ("300389115", "Portuguese"),
    "ro": ("300389157", "Romanian"),
    "ru": ("300389168", "Russian"),
    "tr": ("300389470", "Turkish"),
}


def add(target: Json, key: str, items: list[Any]) -> None:
    """Append items to a key's list, never changing a shared list or adding an empty one."""
    if items:
        target[key] = target[key] + items if key in target else items


def with_text(kind: str, text: Term) -> Json:
    """Return a JSON object of type ``kind`` with a literal's text and language."""
    described: Json = {"type": kind, "content": text_of(text)}
    if tag := language_of(text):
        described["language"] = _languages(tag)
    return described


def display_title(text: str) -> Json:
    """Return a ``Name`` with this text, classified as a display title."""
    return {"type": "Name", "content": text, "classified_as": [DISPLAY_TITLE]}


def word_for(term: Term) -> str:
    """Return what the Linked Art context calls a class or property, or else its full IRI."""
    return _context_words().get(term) or text_of(term)


@cache
def _languages(tag: str) -> list[Json]:
    """Return the ``Language`` references for a language tag.

    A tag that says more than an AAT language does is also kept whole.
    """
    known = LANGUAGES.get(tag.partition("-")[0])
    languages = [concept(AAT[known[0]], known[1], "Language")] if known else []
    if tag not in LANGUAGES:
        languages.append(concept(GMN[f"language-{tag}"], tag, "Language"))
    return languages


@cache
def _context_words() -> dict[Term, str]:
    """Return the Linked Art context's key for each class and property, by IRI."""
    context = linked_art_context()
    words = {}
    for word, definition in context.items():
        if isinstance(definition, dict):
            prefix, _, name = definition["@id"].partition(":")
            words[iri(context.get(prefix, f"{prefix}:") + name)] = word
    return words
