"""The storeroute command. Exit status: 0 a complete plan, 3 a partial plan, 2 bad input."""

import argparse
import sys
from collections.abc import Sequence

from dashboard.cli import case, check, cost, export, history, learn, locate, machine, plan, serve, sweep
from dashboard.cli.shared import BAD_INPUT
from dashboard.reporting import language, wording
from dashboard.reporting.language import _
from engine import InputError, __version__
from engine.geo.roads.client import RoadError


def parser() -> argparse.ArgumentParser:
    top = argparse.ArgumentParser(
        prog="storeroute",
        description="Plan replenishment, online orders and returns with one fleet. "
        "With no command, open the dashboard.",
    )
    top.add_argument("--version", action="version", version=f"StoreRoute {__version__}")
    serve.add_arguments(top)
    commands = top.add_subparsers(title="commands", metavar="COMMAND")
    for module in (plan, case, cost, learn, check, locate, sweep, export, history):
        module.add_commands(commands)
    return top


def main(argv: Sequence[str] | None = None) -> int:
    machine.prepare_output()
    arguments = parser().parse_args(argv)
    language.current.set(getattr(arguments, "language", "en"))
    try:
        return int(arguments.run(arguments))
    except InputError as error:
        print("\n".join(map(wording.finding_text, error.findings)), file=sys.stderr)
        return BAD_INPUT
    except RoadError as error:
        advice = _("To plan on straight lines instead, give no road server.")
        print(language.say(error.message), advice, file=sys.stderr)
        return BAD_INPUT
    except OSError as error:
        print(f"{error.filename or 'storeroute'}: {error.strerror}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return 130
