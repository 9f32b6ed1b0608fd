"""The datatypes that XML Schema 1.1 and RDF define."""

from gmn_toolkit.rdf.namespaces import RDF, XSD

_NUMBERS = (
    "decimal double float integer long int short byte nonNegativeInteger positiveInteger "
    "nonPositiveInteger negativeInteger unsignedLong unsignedInt unsignedShort unsignedByte"
)
_OTHERS = (
    "date time dateTime dateTimeStamp gYear gYearMonth gMonth gMonthDay gDay duration "
    "yearMonthDuration dayTimeDuration boolean hexBinary base64Binary anyURI string "
    "normalizedString token language Name NCName QName NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY "
    "ENTITIES NOTATION anySimpleType anyAtomicType"
)
_OF_RDF = "langString dirLangString HTML XMLLiteral JSON PlainLiteral"

NUMBERS = frozenset(XSD[name] for name in _NUMBERS.split())
DATATYPES = NUMBERS | {XSD[name] for name in _OTHERS.split()} | {RDF[n] for n in _OF_RDF.split()}
