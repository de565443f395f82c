import ast
from pathlib import Path
from string import Formatter

from babel.messages.extract import extract_from_file
from babel.messages.pofile import read_po

from dashboard.reporting.language import CATALOGUE

ROOT = Path(__file__).parent.parent.parent


def fields(template):
    return sorted((name, form) for _, name, form, _ in Formatter().parse(template) if name)


def test_every_string_has_a_translation_with_the_same_fields_and_none_is_left_over():
    sources = [*(ROOT / "engine").rglob("*.py"), *(ROOT / "dashboard").rglob("*.py")]
    used = {
        found[1]
        for file in sources
        for found in extract_from_file("python", file, {"_": None, "Message": None})
    }
    with CATALOGUE.open("rb") as file:
        translated = {
            entry.id: entry.string for entry in read_po(file) if entry.id and entry.string and not entry.fuzzy
        }
    assert used == translated.keys()
    # Babel overlooks a sentence inside an f-string, or deep among another one's values.
    calls = (
        node
        for file in sources
        for node in ast.walk(ast.parse(file.read_bytes()))
        if isinstance(node, ast.Call)
    )
    templates = (
        call.args[0] for call in calls if getattr(call.func, "id", "") in ("_", "Message") and call.args
    )
    assert {each.value for each in templates if isinstance(each, ast.Constant)} <= used
    assert [english for english, chinese in translated.items() if fields(english) != fields(chinese)] == []
