import json
import ssl
from contextlib import contextmanager
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import pytest
import trustme

from dashboard.cli import main
from engine import Place, read_day, solve, with_return_rate
from engine.geo.roads import cache, client
from engine.geo.roads.client import RoadError
from engine.geo.roads.streets import street_lines
from engine.geo.roads.table import with_roads
from engine.model.day_files import day_files, write_files
from engine.model.travel import leg
from tests.support.browser import free_port
from tests.support.osrm import corner, grid_day, road_server


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with road_server(tmp_path_factory.mktemp("osrm")) as url:
        yield url


@pytest.fixture(autouse=True)
def _own_cache(monkeypatch, tmp_path):
    monkeypatch.setattr(cache, "cache_root", lambda: tmp_path / "cache")
    monkeypatch.setattr(client, "PAUSES", (0, 0))


@contextmanager
def mock(*answers, tls=None):
    """A loopback server that gives these answers in turn, for the failures that OSRM cannot be made to show."""
    waiting = list(answers)

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            status, body = waiting.pop(0)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(json.dumps(body).encode())

    with HTTPServer(("127.0.0.1", 0), Handler) as http:
        if tls:
            http.socket = tls.wrap_socket(http.socket, server_side=True)
        Thread(target=http.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"{'https' if tls else 'http'}://127.0.0.1:{http.server_port}"
        finally:
            http.shutdown()
    assert not waiting


def test_the_river_and_the_one_way_street(server):
    day = with_roads(grid_day(), server)
    across, west, east = day.orders
    assert leg(grid_day(), day.warehouse, across)[0] < 500 < 4500 < leg(day, day.warehouse, across)[0]
    assert leg(day, west, east)[0] < 250 < 600 < leg(day, east, west)[0]
    plan = solve(day)
    assert (plan.status, plan.distance_source) == ("optimal", "osrm")
    (line,) = street_lines(day, [plan], server).values()
    assert line[0] == line[-1] == corner(10, 5)
    assert min(lat for lat, _ in line) == corner(0, 0)[0]


def test_blocks_fit_any_table_limit_and_are_asked_once(server, tmp_path, monkeypatch):
    day, shares = grid_day([(row, column) for row in range(11) for column in range(12)]), []
    on_roads = with_roads(day, server, shares.append)
    assert shares == [0, 0.25, 0.5, 0.75]
    with road_server(tmp_path, "--max-table-size", "30") as strict:
        assert abs(with_roads(day, strict).matrix.metres - on_roads.matrix.metres).max() <= 1
    monkeypatch.setattr(client.Client, "ask", None)
    again = with_roads(replace(day, orders=day.orders[::-1]), server)
    assert not solve(with_return_rate(again, 0.2), iterations=2000).unserved


def test_a_point_off_the_map_is_refused(server):
    day = replace(grid_day(), returns=(Place("return", "Far", 31.5, 121.4, quantity=1),))
    with pytest.raises(RoadError, match="over 1 km from any road that the server knows: Far"):
        with_roads(day, server)


def test_exported_tables_give_the_same_plan_without_the_server(server, tmp_path, capsys):
    write_files(day_files(grid_day()), tmp_path)
    assert main(["plan", str(tmp_path), "--osrm", server, "--json", "-"]) == 0
    served = json.loads(capsys.readouterr().out)
    assert (
        main(
            [
                "export",
                str(tmp_path),
                "--osrm",
                server,
                "--into",
                str(tmp_path),
                "--only",
                "distances.csv",
                "durations.csv",
            ]
        )
        == 0
    )
    plan = solve(read_day(tmp_path))
    assert (served["distance_source"], plan.distance_source, plan.cost) == ("osrm", "matrix", served["cost"])


def test_a_busy_server_is_tried_again_and_null_means_no_road():
    day = replace(grid_day(), orders=())
    table = {
        "code": "Ok",
        "sources": [{"distance": 1}] * 2,
        "distances": [[0, None], [9, 0]],
        "durations": [[0, None], [9, 0]],
    }
    with mock((503, {}), (429, {}), (200, table)) as url:
        (item,) = solve(with_roads(day, url)).unserved
    assert (item.id, item.certain, "Out of reach" in item.reason) == ("S1", True, True)


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ([(500, {})] * 3, "after 3 tries"),
        ([(400, {"code": "NoSegment", "message": "Could not find"})], "NoSegment. Could not find"),
        ([(200, "hello")], "not what OSRM sends"),
        ([(200, {"code": "Ok"})], "not what OSRM sends"),
    ],
)
def test_failures_are_said(answers, words):
    with mock(*answers) as url, pytest.raises(RoadError, match=words):
        with_roads(grid_day(), url)


def test_the_command_never_falls_back_in_silence(tmp_path, capsys):
    write_files(day_files(grid_day()), tmp_path)
    assert main(["plan", str(tmp_path), "--osrm", f"http://127.0.0.1:{free_port()}"]) == 2
    assert "straight lines" in capsys.readouterr().err


def test_a_firms_own_certificate(monkeypatch, tmp_path):
    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    with mock((200, {"code": "Ok"}), tls=tls) as url:
        with pytest.raises(RoadError, match="certificate is not trusted"):
            client.Client(url).ask("route", [(31, 121)])
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(bundle := tmp_path / "firm.pem"))
        with pytest.raises(RoadError, match="does not exist"):
            client.Client(url)
        authority.cert_pem.write_to_path(str(bundle))
        assert client.Client(url).ask("route", [(31, 121)]) == {"code": "Ok"}
