"""Whatever the bytes, the reader gives a day or findings, and accounts for every row."""

import io
import subprocess
import sys
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.intake import limits
from engine.intake.choices import Choices
from engine.intake.reader import read_sources
from engine.intake.sheet import Source, text_of
from tests.support import forms
from tests.support.reading import account, read
from tests.support.uploads import STORES

NAMES = ["stores.csv", "customers.csv", "distances.csv", "settings.toml", "day.xlsx"]
CELLS = st.one_of(
    st.sampled_from(
        ["31.2", "121.4", "3", "", "合计", "1e999", "inf", "1,2", "-0", "²", "٣", "31°12′", '"', "C1"]
    ),
    st.text(st.characters(exclude_categories=["Cs", "Cc"]), max_size=6),
)
WHOLE = {form: forms.sources(form) for form in ("xlsx", "xls", "gbk", "unicode text", "lat, lon")}


def outcome(sources):
    reading = read_sources(sources)
    assert (reading.day is None) == bool(reading.errors)
    assert all(str(finding) for finding in reading.findings)
    return reading


@given(st.sampled_from(NAMES), st.binary(max_size=200))
def test_any_bytes(name, content):
    outcome([Source("门店.csv", STORES.encode()), Source(name, content)])


@given(
    st.sampled_from(sorted(WHOLE)),
    st.integers(0, 2),
    st.floats(0, 1),
    st.integers(0, 40),
    st.binary(max_size=8),
)
def test_a_damaged_file(form, which, where, lost, gained):
    sources = list(WHOLE[form])
    name, content = sources[which].name, sources[which].content
    at = int(where * len(content))
    sources[which] = Source(name, content[:at] + gained + content[at + lost :])
    outcome(sources)


GOOD_CELLS = (st.sampled_from(["C1", "C2", "C3"]), st.just("31.2"), st.just("121.4"), st.sampled_from("123"))


@given(st.lists(st.tuples(*(st.one_of(good, good, good, CELLS) for good in GOOD_CELLS)), max_size=6))
def test_every_row_is_accounted_for_whatever_its_cells(rows):
    reading = read(
        Choices(skip_bad_rows=True), customers=forms.text([["id", "lat", "lon", "quantity"], *rows])
    )
    fates = account(reading).fates
    assert sorted(fates) == [number for number, row in enumerate(rows, 2) if any(map(text_of, row))]
    assert account(reading).counts.get("planned", 0) == len(reading.day.orders)
    faulty = {number for number, (fate, _) in fates.items() if fate == "faulty"}
    assert faulty == {finding.row for finding in reading.day.left_out}


def bomb():
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(limits.MAX_UNPACKED_BYTES + 1))
    return file.getvalue()


def far_cell():
    return forms.xlsx({"Sheet1": [["id"], *[[]] * 150_000, [None] * 16_000 + ["x"]]})


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is set through Linux's limits")
@pytest.mark.parametrize(
    ("make", "words"),
    [
        (bomb, "unpacks to more than"),
        (far_cell, "150,002 rows and 16,001 columns"),
        (lambda: b"x" * (limits.MAX_FILE_BYTES + 1), "larger than 100 MB"),
        (lambda: b"id,lat,lon,quantity\n" + b"1,2,3,4\n" * 2_000_000, "more than 600,000 rows"),
        (lambda: b"," * 50_000_000, "50,000,001 columns"),
        (lambda: b"lat,lon,quantity\n" + b"31.2,121.4,1\n" * (limits.MAX_STOPS + 1), "the limit is 50,000"),
    ],
)
def test_past_the_limits_the_refusal_is_clear_under_a_memory_cap(make, words, tmp_path):
    (tmp_path / "stores.csv").write_text(STORES, encoding="utf-8")
    (tmp_path / "customers.csv").write_bytes(make())
    capped = "import resource, sys; from dashboard.cli import main; resource.setrlimit(resource.RLIMIT_DATA, (2**30,) * 2); sys.exit(main())"
    run = subprocess.run(
        [sys.executable, "-c", capped, "check", tmp_path], capture_output=True, text=True, check=False
    )
    assert (run.returncode, words in run.stdout) == (2, True), run.stderr
