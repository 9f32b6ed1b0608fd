"""Shapes, queries and data made at random, aimed at where SHACL engines are known to differ."""

import json

NODES = [":a", ":b", ":c", ":d"]
PROPERTIES = [":p", ":q", ":r"]
CLASSES = [":A", ":B", ":C"]
PLAIN = ['"ab"', '"Ab c"', '"b"', '""', '"12"', '"é"', "1", "2", "0", '"ab"@la', "true", "false",
         '"1400"^^xsd:gYear', '"1400-02-28"^^xsd:date', "1.5"]  # fmt: skip
ODD = ['"ab\\n"', '"a\\rb"', '"\\u001C"', '"İb"', '"ı"', '"a²"', '"e\\u0301"', '"٣"', '"a\\\\n"', '"[a]"',
       '"😀"', "01", "1.50", "1e0", '"x"^^xsd:integer', '"1400-02-29"^^xsd:date', '"-0044-03-15"^^xsd:date',
       '"banana"^^xsd:gYear', '"1"^^xsd:boolean', '"1400-02-28Z"^^xsd:date', '"x"^^:own', "_:x", "_:y",
       '"1400-01-01T24:00:00"^^xsd:dateTime', '"5"^^xsd:byte']  # fmt: skip
PIECES = ["a", "b", "i", "A", " ", ".", "^", "$", "[a-c]", "[^a]", r"\S", r"\s", r"\d", r"\w", r"\W", r"\b",
          "a*", "b+", ".?", "(a|b)", "(a|)", "(?:ab)+", "a{1,2}", ".*?", r"\.", r"[\w-]", r"\n", "|", "é"]  # fmt: skip
DIALECT = ["[[:alpha:]]", r"[^[\]]", "(?=a)", "(?i)", r"\p{L}", "a{,2}", "[a&&b]", r"\Z", "a++", "(a*)*", "{"]  # fmt: skip
FLAGS = ["", ', "i"']
DATATYPES = ["string", "integer", "decimal", "date", "gYear", "boolean", "dateTime", "byte"]


class Generator:
    def __init__(self, random):
        self.random = random
        self.pick = random.choice

    def mostly(self, usual, rare, chance=0.1):
        return self.pick(rare if self.random.random() < chance else usual)

    def some(self, make, fewest=1, most=3):
        return [make() for _ in range(self.random.randint(fewest, most))]

    def value(self):
        return self.mostly(NODES * 3 + PLAIN, ODD, 0.15)

    def data(self):
        def fact():
            subject = self.mostly(NODES, ["_:x", "_:y"])
            if self.random.random() < 0.25:
                return f"{subject} a {self.mostly(CLASSES, ['rdfs:Resource'])} ."
            return f"{subject} {self.pick(PROPERTIES)} {self.value()} ."

        hierarchy = ":B rdfs:subClassOf :A . :q rdfs:subPropertyOf :p . :a a :A ."
        return "\n".join([hierarchy, *self.some(fact, 8, 22)])

    def pattern(self):
        return json.dumps("".join(self.some(lambda: self.mostly(PIECES, DIALECT, 0.04))))

    def target(self):
        return self.pick(
            [
                f"sh:targetClass {self.pick(CLASSES)}",
                f"sh:targetSubjectsOf {self.pick(PROPERTIES)}",
                f"sh:targetObjectsOf {self.pick(PROPERTIES)}",
                "sh:targetNode :a, :nowhere",
            ]
        )

    def path(self, depth=0):
        if depth > 1 or self.random.random() < 0.65:
            return self.mostly(PROPERTIES, ["rdf:type"])
        one, two = self.path(depth + 1), self.path(depth + 1)
        usual = [f"( {one} {two} )", f"[ sh:inversePath {one} ]", f"[ sh:alternativePath ( {one} {two} ) ]"]  # fmt: skip
        return self.mostly(usual, [f"[ sh:{n}Path {one} ]" for n in ("zeroOrMore", "oneOrMore")])

    def shape(self, depth=0, has_path=None):
        has_path = self.random.random() < 0.5 if has_path is None else has_path
        said = dict(self.some(lambda: self.constraint(depth, has_path), 1, 2))
        said |= {"path": self.path()} if has_path else {}
        return " ; ".join(f"sh:{word} {value}" for word, value in said.items())

    def constraint(self, depth, has_path):
        pick = self.pick

        def inner(has_path=None):
            return f"[ {self.shape(depth + 1, has_path)} ]"

        def values():
            return " ".join(self.some(lambda: self.mostly(NODES + PLAIN, ODD[:-4])))

        usual = {
            "class": lambda: pick(CLASSES),
            "datatype": lambda: self.mostly([f"xsd:{n}" for n in DATATYPES], ["rdf:langString", ":own"], 0.2),
            "nodeKind": lambda: pick(["sh:IRI", "sh:Literal", "sh:BlankNodeOrIRI"]),
            "pattern": lambda: self.pattern() + self.mostly(["", "", ' ; sh:flags "i"'], [' ; sh:flags "x"', ' ; sh:flags "s"']),
            "in": lambda: f"( {values()} )",
            "hasValue": lambda: pick(NODES + PLAIN),
            "closed": lambda: "true" + pick(["", " ; sh:ignoredProperties ( rdf:type :p )"]),
            "severity": lambda: "sh:Warning",
            **{word: lambda: pick("0123") for word in ("minLength", "maxLength")},
            **{word: lambda: pick(PROPERTIES) for word in ("equals", "disjoint")},
            **{word: lambda: pick("012") for word in ("minCount", "maxCount") if has_path},
        }  # fmt: skip
        nested = {
            **{word: lambda: f"( {' '.join(self.some(inner))} )" for word in ("and", "or", "xone")},
            "not": inner,
            "node": lambda: inner(False),
            "property": lambda: inner(True),
        }
        rare = {"minInclusive": lambda: "1", "uniqueLang": lambda: "true", "deactivated": lambda: "true"}  # fmt: skip
        choices = self.mostly([usual, nested] if depth < 2 else [usual], [rare], 0.02)
        word = pick(list(choices))
        return word, choices[word]()

    def query(self):
        self.bound = ["$this"]
        parts = [self.mostly([self.triple, self.triple, self.union], [self.part])()]
        parts += self.some(self.part, 0, 3)
        shown = " ".join(dict.fromkeys(self.bound))
        other = self.pick(self.bound)
        total = self.pick([f"COUNT({other})", f"COUNT(DISTINCT {other})", f"SUM(STRLEN(STR({other})))",
                           f"MAX(STRLEN(STR({other})))", "COUNT(*)"])  # fmt: skip
        grouped = f"$this (:p AS ?path) ({self.pick(['MIN', 'MAX'])}(STR({other})) AS ?least)"
        head, tail = self.mostly(
            [(shown, ""), (f"DISTINCT {shown}", ""), ("$this", ""),
             (grouped, f"GROUP BY $this HAVING ({total} {self.pick(['> 1', '< 3'])})")],
            [(shown, "LIMIT 99"), (grouped, "GROUP BY $this"), ("*", "")],
        )  # fmt: skip
        return f"SELECT {head} {{ {' '.join(parts)} }} {tail}"

    def expression_query(self):
        """It shows an expression's value for every statement."""
        self.bound = ["?value", "?value", "?p"]
        expression = self.pick([self.text, self.text, self.number, self.test, self.test])()
        return (
            f"SELECT $this ?value ?x {{ $this :p|:q|:r ?value ; :p ?p BIND ({expression} AS ?x) }}"
        )

    def fresh(self):
        free = [name for name in ("?value", "?x", "?y", "?z", "?w") if name not in self.bound]
        self.bound.append(free[0] if free else f"?v{len(self.bound)}")
        return self.bound[-1]

    def triple(self):
        one, two = self.pick(PROPERTIES), self.pick(PROPERTIES)
        start = self.mostly(self.bound, [":a", "[]"], 0.05)
        paths = [f"^{one}", f"{one}/{two}", f"{one}|^{two}", f"{one}+", f"{one}*", f"{one}/{two}*", f"{one}?",
                 "a/rdfs:subClassOf*", f"!{one}", f"^({one}/{two})", "?any", "?role"]  # fmt: skip
        path = self.mostly([one], paths, 0.35)
        end = self.mostly([None], [*self.bound, *NODES, ":A", "[ a :A ]", '"ab"', "1", "1.50"], 0.3)
        picked = "?role rdfs:subPropertyOf :p . " if path == "?role" else ""
        return f"{picked}{start} {path} {end or self.fresh()} ."

    def apart(self, make):
        """What it binds is not seen afterwards."""
        before = list(self.bound)
        text = make()
        self.bound = before
        return text

    def union(self):
        first = self.apart(self.triple)
        return f"{{ {first} }} UNION {{ {self.triple()} {self.mostly([''], ['BIND (:p AS ?path)', self.filter()])} }}"

    def filter(self):
        return f"FILTER ({self.test()})"

    def group(self):
        return f"{{ {self.triple()} {self.pick([str, self.triple, self.filter])()} }}"

    def part(self):
        def optional():
            return f"OPTIONAL {self.group()}"

        def exists():
            return f"FILTER {self.pick(['NOT ', ''])}EXISTS {self.apart(self.group)}"

        def bind():
            return f"BIND ({self.pick([self.text, self.text, self.number, self.test])()} AS {self.fresh()})"

        usual = [self.triple, self.filter, self.filter, optional, exists, bind, self.union]
        return self.mostly(usual, [self.group, lambda: "FILTER (false)"], 0.05)()

    def text(self, depth=0):
        variable = self.pick(self.bound)
        if depth > 1 or self.random.random() < 0.6:
            return self.pick([f"STR({variable})", f"STR({variable})", variable, '"b"', '""'])
        one, two = self.text(depth + 1), self.text(depth + 1)
        replacement = self.mostly(['"-"', '""', '"$1."'], ['"$1x"', '"$0"', '"x", "i"'])
        return self.pick([
            f"LCASE({one})", f"UCASE({one})", f"CONCAT({one}, {two})", f"STRAFTER({one}, {two})",
            f"STRBEFORE({one}, {two})", f"SUBSTR({one}, {self.pick(['2', '1, 1', '0, 2', '9'])})", f"LANG({variable})",
            f"REPLACE({one}, {self.pattern()}, {replacement})", f"REPLACE({one}, {self.pattern()}, {replacement})",
            f"IF({self.test(depth + 1)}, {one}, {two})", f"STR(COALESCE({variable}, $this))",
        ])  # fmt: skip

    def number(self):
        variable = self.pick(self.bound)
        return self.pick([f"STRLEN({self.text(1)})", variable, "1", "-1", "1.5", f"{variable} + 1", f"xsd:integer({variable})"])  # fmt: skip

    def test(self, depth=0):
        pick, order = self.pick, self.pick(["<", ">=", "=", "!="])
        one, two = pick(self.bound), pick(self.bound)
        tests = [
            lambda: f"{self.text(depth)} {order} {self.text(depth)}",
            lambda: f"{self.number()} {order} {self.number()}",
            lambda: f"{one} {order} {pick([two, ':a', 'true', ODD[15]])}",
            lambda: f"{one} {pick(['IN', 'NOT IN'])} (:a, {pick([':b', *PLAIN])})",
            lambda: f"{pick(['isIRI', 'isLiteral', 'isBlank', 'BOUND', '!BOUND'])}({one})",
            lambda: f"{pick(['', '!'])}sameTerm({one}, {two})",
            lambda: f"{pick(['CONTAINS', 'STRSTARTS', '!STRENDS'])}({self.text(depth)}, {self.text(depth)})",
            lambda: f"REGEX({self.text(depth)}, {self.pattern()}{pick(FLAGS)})",
            lambda: f"!({self.test(depth + 1)}) {pick(['&&', '||'])} {self.test(depth + 1)}",
        ]  # fmt: skip
        return pick(tests[:-1] if depth else tests)()
