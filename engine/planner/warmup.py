"""Compile or load the kernels before a solve's clock starts."""

import subprocess
import sys
from contextlib import nullcontext, suppress
from pathlib import Path
from threading import Lock

import numpy as np

from engine.exact.integer_master import best_partition
from engine.fleet.budget import Budget
from engine.fleet.incumbent import Incumbent
from engine.fleet.problem import Problem, build_problem
from engine.fleet.routes import routes_of
from engine.fleet.threads import usable_cores
from engine.jit.cache import cache_folder
from engine.model.day import Day
from engine.model.place import Place
from engine.search.loop import Search
from engine.search.thinning import paying_part

_lock = Lock()
_loaded: set[str] = set()


def needs_compiling() -> bool:
    """Whether this is a first start, which takes about a minute."""
    return not all(package in _loaded or _is_cached(package) for package in ("search", "exact"))


def warm_up(exact: bool = True) -> None:
    with _lock:
        with _compile_exact_elsewhere() if "search" not in _loaded else nullcontext():
            _load("search")
        if exact:
            _load("exact")


def warm_up_aside() -> None:
    """Compile the kernels in another process, as compiling would hold a server's GIL. A solve waits for that."""
    with _lock:
        if needs_compiling() and cache_folder("search") and (compiler := _in_another_process("warm_up()")):
            compiler.wait()
    warm_up()


def _in_another_process(call: str) -> "subprocess.Popen[bytes] | None":
    with suppress(OSError):
        command = [sys.executable, "-c", f"from engine.planner import warmup; warmup.{call}"]
        return subprocess.Popen(command, cwd=Path(__file__).parents[2], stderr=subprocess.DEVNULL)
    return None


def _is_cached(package: str) -> bool:
    folder = cache_folder(package)
    return folder is not None and (folder / "complete").exists()


def _compile_exact_elsewhere() -> "subprocess.Popen[bytes] | nullcontext[None]":
    """Start a second process that compiles the other half of the kernels, if this is a first start."""
    if _is_cached("search") or _is_cached("exact") or not cache_folder("exact") or usable_cores() < 2:
        return nullcontext()
    return _in_another_process("_load('exact')") or nullcontext()


def _load(package: str) -> None:
    if package not in _loaded:
        places = [
            Place("store", "S", 31.1, 121, stock=2, replenishment=1),
            Place("order", "C", 31.2, 121, quantity=1),
        ]
        day = Day(Place("warehouse", "W", 31, 121), (places[0],), (places[1],))
        (_run_search if package == "search" else _run_exact)(build_problem(day, "integrated", False))
        _loaded.add(package)
        if folder := cache_folder(package):
            (folder / "complete").touch()


def _run_search(problem: Problem) -> None:
    incumbent = Incumbent(problem)
    Search(incumbent, seed=0, threads=1, partition=best_partition).run(Budget(np.inf, iterations=1))
    routes_of(problem, incumbent.tours)
    paying_part(problem.net, incumbent.tours[0], 0.0, 1.0)


def _run_exact(problem: Problem) -> None:
    from engine.exact.master import Duals
    from engine.exact.normal_equations import normal_matrix
    from engine.exact.params import PRICING
    from engine.exact.route_list import RouteList
    from engine.exact.rows import SubsetRow
    from engine.exact.tree import Tree

    tree = Tree(Incumbent(problem), Budget(np.inf))
    graph, master, pricer = tree.graph, tree.master, tree.generator.pricers[0]
    master.add_rows([row := SubsetRow(graph.is_stop, graph.is_stop)])
    # With more charges than the relaxed pass tracks, the exact one has to run too.
    charges = [(row, 1.0)] * (PRICING.tracked_rows + 1)
    priced = pricer.exact(Duals(0.0, graph.cost - graph.ceiling, {}, charges), graph.allowed)
    RouteList.joined([]).total(graph.cost)
    pricer.routes_under(priced, graph.allowed, np.inf, most=10)
    master.add_columns([(0, 1, 2, 0)])
    master.solve()
    master.duals()
    normal_matrix(1, np.arange(2), np.zeros(1), np.ones(1), np.ones(1))
    tree.cutter.separator.separate(master.flow(), most=1)
