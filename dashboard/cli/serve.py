"""storeroute: open the dashboard."""

import argparse
import os
from pathlib import Path

from dashboard.cli.machine import check_compiler
from dashboard.state import roads
from engine.geo.roads.client import Client


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", help="the address to listen on (default: localhost)")
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser window")
    parser.add_argument("--no-tiles", action="store_true", help="never ask OpenStreetMap for street tiles")
    parser.add_argument(
        "--osrm", metavar="URL", help=f"an OSRM server for real roads; or set {roads.VARIABLE}"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from streamlit.web import cli

    check_compiler()
    if arguments.no_tiles:
        os.environ["STOREROUTE_NO_TILES"] = "1"
    if server := arguments.osrm or roads.server():
        os.environ[roads.VARIABLE] = Client(server).address
    options = {"address": arguments.host, "port": arguments.port, "headless": arguments.no_browser or None}
    flags = [f"--server.{name}={value}" for name, value in options.items() if value is not None]
    cli.main(
        ["run", str(Path(__file__).parent.parent / "app.py"), *flags], "streamlit", standalone_mode=False
    )
    return 0
