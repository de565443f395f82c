"""storeroute: open the dashboard."""

import argparse
import gc
import os
import re
import sys
import tomllib
from pathlib import Path

from dashboard.cli.machine import check_compiler
from dashboard.reporting import wording
from dashboard.reporting.language import say
from dashboard.state import access, roads
from engine.geo.roads.client import Client
from engine.model.message import Message

DASHBOARD = Path(__file__).parent.parent
OBJECTS_BETWEEN_COLLECTIONS = 10_000
"""With Python's own 700, collecting garbage takes a quarter of the time to load the libraries."""
UNGUARDED = Message(
    "There is no password, so anyone on the network can use StoreRoute, and stored days are not offered. Give --password-file, or set {name}.",
    name=access.PASSWORD,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", help="the address to listen on (default: localhost)")
    parser.add_argument("--port", type=int, help="default: 8501, or the next free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser window")
    parser.add_argument("--no-tiles", action="store_true", help="never ask OpenStreetMap for street tiles")
    parser.add_argument(
        "--osrm", metavar="URL", help=f"an OSRM server for real roads; or set {roads.VARIABLE}"
    )
    parser.add_argument(
        "--password-file", type=Path, metavar="FILE", help=f"ask for this password; or set {access.PASSWORD}"
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    from streamlit import net_util
    from streamlit.web import cli

    # Streamlit would ask an outside service for this computer's public address, and has no setting against it.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    check_compiler()
    if arguments.no_tiles:
        os.environ["STOREROUTE_NO_TILES"] = "1"
    if server := arguments.osrm or roads.server():
        os.environ[roads.VARIABLE] = Client(server).address
    if arguments.password_file:
        os.environ[access.PASSWORD_FILE] = str(arguments.password_file.resolve())
    options = {"address": arguments.host, "port": arguments.port, "headless": arguments.no_browser or None}
    flags = [f"--server.{name}={value}" for name, value in options.items() if value is not None]
    script = DASHBOARD / "app.py"
    if access.wants_password():
        access.password()
        script, flags = DASHBOARD / "gate" / "guarded.py", [*_configured(), *flags]
    elif not access.is_loopback(arguments.host or os.environ.get("STREAMLIT_SERVER_ADDRESS", "localhost")):
        print(f"{wording.name('warning')}: {say(UNGUARDED)}", file=sys.stderr, flush=True)
    cli.main(["run", str(script), *flags], "streamlit", standalone_mode=False)
    return 0


def _configured() -> list[str]:
    """Return the options in `config.toml` as flags, since Streamlit looks for that file only beside its script."""
    sections = tomllib.loads((DASHBOARD / ".streamlit" / "config.toml").read_text(encoding="utf-8"))
    return [
        f"--{section}.{name}={str(value).lower() if isinstance(value, bool) else value}"
        for section, options in sections.items()
        for name, value in options.items()
        if f"STREAMLIT_{section}_{re.sub('(?=[A-Z])', '_', name)}".upper() not in os.environ
    ]
