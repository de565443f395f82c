import pytest

from engine.intake.choices import Choices
from engine.intake.stops import size
from tests.support.reading import located, pieces, read, said


def test_a_wide_header_over_many_short_rows_is_refused_before_they_are_padded():
    header = "id,lat,lon,quantity," + ",".join(f"c{n}" for n in range(3990))
    reading = read(customers=header + "\nA,31.2,121.4,1" * 45_000)
    assert "45,001 rows and 3,994 columns, which is more than 16,000,000 cells" in said(reading, "error")


def test_too_many_columns_are_not_called_rows():
    assert "more than 4,000 columns." in said(read(customers="id" + ",x" * 4000), "error")


@pytest.fixture
def three_stops(monkeypatch):
    monkeypatch.setattr(size, "MAX_STOPS", 3)


@pytest.mark.parametrize(
    ("last_row", "choices", "is_refused"),
    [
        ("D,1,待发货,2026-01-05", Choices(), True),
        ("C,2,待发货,2026-01-05", Choices(), False),
        ("D,1,已完成,2026-01-05", Choices(), False),
        ("D,1,已完成,2026-01-05", Choices(is_past_day=True), True),
        ("D,1,待发货,2026-01-06", Choices(), False),
        ("D,1,待发货,2026-01-06", Choices(date="all"), True),
    ],
)
def test_too_many_orders_are_refused_unread_but_only_those_count_that_would_be_planned(
    three_stops, last_row, choices, is_refused
):
    rows = [f"{id_},1,待发货,2026-01-05" for id_ in "ABC"]
    reading = read(choices, customers=located("订单号,数量,订单状态,配送日期", *rows, last_row))
    if is_refused:
        assert "lists 4 stops; the limit is 3 for a day" in said(reading, "error") and reading.accounts == []
    else:
        assert list(pieces(reading)) == list("ABC")
