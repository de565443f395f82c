import ast
from pathlib import Path
from string import Formatter

from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

from dashboard.reporting.language import CATALOGUE

ROOT = Path(__file__).parent.parent.parent


def fields(template):
    return sorted((name, form) for _, name, form, _ in Formatter().parse(template) if name)


def entries():
    with CATALOGUE.open("rb") as file:
        return [entry for entry in read_po(file) if entry.id and not entry.fuzzy]


def test_every_string_has_a_translation_with_the_same_fields_and_none_is_left_over():
    sources = [*(ROOT / "engine").rglob("*.py"), *(ROOT / "dashboard").rglob("*.py")]
    keywords = {"_": None, "Message": None, "_n": (1, 2), "counted": (1, 2)}
    used = {found[1] for file in sources for found in extract_from_file("python", file, keywords)}
    translated = {entry.id: entry.string[0] if entry.pluralizable else entry.string for entry in entries()}
    assert used == translated.keys()
    # Babel overlooks a sentence inside an f-string, or deep among another one's values.
    calls = (
        node
        for file in sources
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.Call)
    )
    for call in calls:
        name = getattr(call.func, "id", getattr(call.func, "attr", ""))
        forms = tuple(each.value for each in call.args if isinstance(each, ast.Constant))
        if name in keywords and forms:
            assert (forms if keywords[name] else forms[0]) in used
    for english, chinese in translated.items():
        assert all(
            fields(form) == fields(chinese) for form in (english if isinstance(english, tuple) else [english])
        )
        assert chinese


def test_the_chinese_keeps_to_the_glossary():
    rows = (ROOT / "docs" / "glossary.md").read_text(encoding="utf-8").partition("---|\n")[2].splitlines()
    avoided = [word for row in rows if (word := row.split("|")[-2].strip())]
    assert len(avoided) > 5
    assert [(word, entry.id) for entry in entries() for word in avoided if word in str(entry.string)] == []
