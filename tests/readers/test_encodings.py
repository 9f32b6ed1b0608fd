import pytest
from hypothesis import given
from hypothesis import strategies as st

from gmn_toolkit.system.encodings import decode
from gmn_toolkit.system.errors import GmnError


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("text", ["id,name\n1,Nicolò Χίος 𝔄\n", "“È” è un titolo\nid\n"])
def test_unicode_with_or_without_a_mark(mark, encoding, text):
    assert decode((mark + text).encode(encoding), "f") == (text, None)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        *(
            (encoding, text)
            for encoding in ("cp1252", "mac_roman", "cp850")
            for text in ("Nicolò", "Città", "Forlì", "Corfù", "Mosè", "André Müller")
        ),
        ("cp1252", "Nuñez, father–son"),
        *(("cp1252", name) for name in ("Çelebi", "Ömer", "Álvaro", "Ângelo", "Ñuño", "Þórr")),
        ("cp1252", "Luca † 1450"),
        ("cp1252", "Luca (†1450)"),
        ("cp1252", "Miloš iz Šibenika"),
        ("cp1252", "and so on… 1450–1455"),
        ("cp1252", "“Il Moro” d’Oria"),
        ("cp1252", "the Dorias’ house"),
        ("cp1252", "£ 12½, 1° marzo, n.º 3"),
        ("cp1252", "NICOLÒ È QUI"),
        ("cp1252", "João Gonçalves, Cæsar, Øster, Straße"),
        ("cp1252", "Luca\xa0Pinasco"),
        ("mac_roman", "Nicolò d’Oria, “Il Moro”"),
        ("cp1250", "Łukasz z Gdańska, Wrocław"),
        ("cp1251", "Кафа, город генуэзских купцов в Крыму"),
        ("cp1253", "Χίος, το νησί των Γενουατών εμπόρων"),
    ],
)
def test_code_pages(encoding, text):
    content = f"id,name\n1,{text}\n2,Luca\n"
    decoded, inferred = decode(content.encode(encoding), "f")
    assert decoded == content
    assert content.encode(inferred) == content.encode(encoding)


@pytest.mark.parametrize(
    ("label", "encoding", "text", "inferred"),
    [
        ("ISO-8859-2", "iso8859-2", "Vlašić", None),
        ("ISO-8859-1", "cp1252", "d’Oria", None),
        ("ISO-8859-1", "utf-8", "Nicolò", None),
        ("UTF-8", "cp1252", "Nicolò", "cp1252"),
        ("UTF-16", "cp1252", "Nicolò", "cp1252"),
    ],
)
def test_xml_declarations(label, encoding, text, inferred):
    content = f'<?xml version="1.0" encoding="{label}"?><a>{text}</a>'
    assert decode(content.encode(encoding), "f") == (content, inferred)


@pytest.mark.parametrize("label", ["genoese", "hex", "idna"])
def test_a_declared_encoding_that_is_none(label):
    with pytest.raises(GmnError, match=f"{label} is not known"):
        decode(f'<?xml version="1.0" encoding="{label}"?><a>ò</a>'.encode("cp1252"), "f")


def test_a_named_encoding_serves_only_files_that_do_not_tell_theirs():
    assert decode("Doğan".encode("cp1254"), "f", "windows-1254") == ("Doğan", None)
    assert decode("Doğan".encode(), "f", "windows-1254") == ("Doğan", None)
    assert decode("Doğan".encode("utf-16"), "f", "windows-1254") == ("Doğan", None)
    with pytest.raises(GmnError, match="genoese is not known"):
        decode(b"\xf2", "f", "genoese")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_mixed_encodings_are_refused_at_their_line(end, mark):
    with pytest.raises(GmnError, match="f, line 3"):
        decode(f"{mark}Nicolò{end}{end}".encode() + "È".encode("cp1252"), "f")


def test_utf16_that_was_cut_short():
    with pytest.raises(GmnError, match="f, line 2"):
        decode("one\ntwo".encode("utf-16")[:-1], "f")


@given(st.binary())
def test_any_bytes_give_text_that_can_be_written_or_a_clear_refusal(content):
    try:
        text, _ = decode(content, "f")
    except GmnError as error:
        assert str(error).startswith("f")
    else:
        assert text.encode().decode() == text
