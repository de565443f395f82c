import io
import zipfile

import pytest

from dashboard.state.uploads import Uploads
from engine import read_day
from engine.intake.reader import read_sources
from engine.intake.sheet import Source
from tests.support.reading import pieces, said, write
from tests.support.uploads import CUSTOMERS, RETURNS, STORES


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return file.getvalue()


DAY = {
    "day/stores.csv": STORES,
    "day/settings.toml": "vans = 3",
    "day/xxxx.csv": RETURNS,
    "__MACOSX/._a": "\0",
}


def test_a_zip_is_read_as_its_files_with_the_names_that_windows_gave_them(tmp_path):
    (path := tmp_path / "day.zip").write_bytes(zipped(DAY).replace(b"xxxx", "退货".encode("gbk")))
    day = read_day(path)
    assert (day.settings.vans, [each.id for each in day.returns], day.orders) == (3, ["R1"], ())


def test_zipped_orders_are_read_from_a_folder_and_from_an_upload(tmp_path):
    content = zipped({"export_1.csv": CUSTOMERS})
    assert len(read_day(write(tmp_path, **{"订单.zip": content})).orders) == 2
    (uploads := Uploads()).add([Source("stores.csv", STORES.encode()), Source("a.zip", content, "orders")])
    assert (list(uploads.sources), pieces(uploads.reading)) == (
        ["stores.csv", "export_1.csv"],
        {"00123": 9, "C2": 11},
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({".hidden": ""}), "holds no file"),
        (zipped({f"{n}.csv": "" for n in range(201)}), "too much"),
        (zipped({"a.csv": CUSTOMERS}).replace(b"a.csv", b"b.csv", 1), "damaged or protected"),
        (zipped({"a.zip": zipped({"a.csv": CUSTOMERS})}), "a zip of files"),
    ],
    ids=range(4),
)
def test_a_zip_that_cannot_be_used_says_why(content, cause):
    reading = read_sources([Source("stores.csv", STORES.encode()), Source("orders.zip", content)])
    assert cause in said(reading, "error") + said(reading, "warning") and "workbook" not in said(
        reading, "error"
    )
