"""The known namespaces. ``CRM.E21_Person`` and ``CRM["E52_Time-Span"]`` are terms."""

import re

from gmn_toolkit.rdf.terms import Term

_PLAIN_NAME = re.compile(r"\w(?:[\w.-]*[\w-])?", re.ASCII)


class Namespace:
    """An IRI prefix that makes terms by attribute or index. ``term in namespace`` tests one."""

    def __init__(self, address: str) -> None:
        self.address = address
        self._opening = f"<{address}"

    def __getitem__(self, name: str) -> Term:
        return f"{self._opening}{name}>"

    def __getattr__(self, name: str) -> Term:
        if name.startswith("_"):
            raise AttributeError(name)
        term = self.__dict__[name] = self[name]
        return term

    def __contains__(self, term: Term) -> bool:
        return term.startswith(self._opening)


AAT = Namespace("http://vocab.getty.edu/aat/")
CRM = Namespace("http://www.cidoc-crm.org/cidoc-crm/")
DCAT = Namespace("http://www.w3.org/ns/dcat#")
DCTERMS = Namespace("http://purl.org/dc/terms/")
FOAF = Namespace("http://xmlns.com/foaf/0.1/")
GMN = Namespace("http://www.genoesemerchantnetworks.com/ontology#")
OWL = Namespace("http://www.w3.org/2002/07/owl#")
RDF = Namespace("http://www.w3.org/1999/02/22-rdf-syntax-ns#")
RDFS = Namespace("http://www.w3.org/2000/01/rdf-schema#")
RECIPE = Namespace("http://www.genoesemerchantnetworks.com/recipe#")
RULE = Namespace("http://www.genoesemerchantnetworks.com/rule#")
SH = Namespace("http://www.w3.org/ns/shacl#")
SKOS = Namespace("http://www.w3.org/2004/02/skos/core#")
STEP = Namespace("http://www.genoesemerchantnetworks.com/step#")
VOID = Namespace("http://rdfs.org/ns/void#")
XSD = Namespace("http://www.w3.org/2001/XMLSchema#")

# The project's documents have used these too; their terms are read as the official ones.
OTHER_GMN_NAMESPACES = (
    "http://example.org/gmn/ontology/",
    "https://genoese-merchants.org/ontology#",
    "http://genoa-medieval-notarial.org/ontology#",
)

# Prefixes that data may use without declaring them, and that written data declares.
PREFIXES = {
    "aat": AAT.address,
    "cidoc": CRM.address,
    "dcterms": DCTERMS.address,
    "gmn": GMN.address,
    "owl": OWL.address,
    "rdf": RDF.address,
    "rdfs": RDFS.address,
    "skos": SKOS.address,
    "xsd": XSD.address,
}
TOOLKIT_PREFIXES = {
    "recipe": RECIPE.address,
    "rule": RULE.address,
    "sh": SH.address,
    "step": STEP.address,
}

# Relative ids resolve against this when no base is given. ".invalid" can never be a real site.
PLACEHOLDER_BASE = "https://base.invalid/"


def prefixed(term: Term) -> str:
    """Return a term of a known namespace as ``cidoc:E21_Person``, and any other as it is."""
    for prefix, address in (PREFIXES | TOOLKIT_PREFIXES).items():
        if term.startswith(f"<{address}"):
            name = term[len(address) + 1 : -1]
            return f"{prefix}:{name}" if _PLAIN_NAME.fullmatch(name) else term
    return term
