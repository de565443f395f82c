import pytest

from engine import InputError, read_day
from engine.model.day_files import day_files, write_files
from tests.support.uploads import STORES


def day_with(tmp_path, header, *cells):
    rows = "".join(f'C{n},31.21,121.47,1,"{cell}"\n' for n, cell in enumerate(cells))
    files = {"stores.csv": STORES, "customers.csv": f"id,lat,lon,quantity,{header}\n{rows}"}
    write_files({name: text.encode() for name, text in files.items()}, tmp_path)
    return read_day(tmp_path)


@pytest.mark.parametrize("header", ["carrier_price", "Carrier price (¥)", "快递报价"])
def test_a_rows_own_price_is_read_and_written_again(tmp_path, header):
    day = day_with(tmp_path, header, "6.5", "", "¥12", "9元", "0")
    assert [order.carrier_price for order in day.orders] == [6.5, None, 12, 9, 0]
    write_files(day_files(day), again := tmp_path / "again")
    assert read_day(again).orders == day.orders


def test_what_the_customer_paid_for_shipping_is_no_price_of_the_carrier(tmp_path):
    assert day_with(tmp_path, "运费", "8").orders[0].carrier_price is None


@pytest.mark.parametrize("cell", ["-1", "cheap", "#N/A", "5 to 8"])
def test_a_bad_price_names_its_file_and_row(tmp_path, cell):
    with pytest.raises(InputError) as error:
        day_with(tmp_path, "carrier_price", "6", cell)
    assert [(each.file, each.row) for each in error.value.findings] == [("customers.csv", 3)]
