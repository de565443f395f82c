"""A browser's kept scenarios, in step with the archive. Without one, they last as long as the server.

A kept scenario shares its list of points with the result that it was kept from, so sweeps that are run on that
result later are its own too. All functions raise `InputError`.
"""

from collections.abc import Callable
from dataclasses import replace

from dashboard.state.archive import scenarios as stored
from dashboard.state.archive.database import Archive
from dashboard.state.workspace import Result, Workspace
from engine.scenarios.scenario import Scenario
from engine.scenarios.sweeps.runs import Point


def names_of(workspace: Workspace, result: Result) -> list[str]:
    """Return the names under which this very result is kept."""
    comparison = result.scenario.comparison
    return [name for name, kept in workspace.scenarios.items() if kept.scenario.comparison is comparison]


def keep(workspace: Workspace, archive: Archive | None, name: str, result: Result) -> None:
    """Keep a result under a name. If it cannot be stored, it is still kept in this browser."""
    name = stored.unused_name(name, list(workspace.scenarios))
    try:
        if archive:
            points = tuple(result.points)
            name, mark = stored.store(archive, replace(result.scenario, name=name), points)
            workspace.stored_scenarios[name] = stored.Entry(mark, points)
    finally:
        workspace.scenarios[name] = replace(result, scenario=replace(result.scenario, name=name))


def forget(workspace: Workspace, archive: Archive | None, name: str, seen: Result) -> None:
    """Delete the scenario that was `seen`, and never another that has taken its name since."""
    if workspace.scenarios.get(name) is seen:
        if archive and (entry := workspace.stored_scenarios.get(name)):
            stored.delete(archive, name, entry.mark)
        forget_here(workspace, name)


def forget_here(workspace: Workspace, name: str) -> None:
    workspace.scenarios.pop(name, None)
    workspace.stored_scenarios.pop(name, None)


def store_sweeps(workspace: Workspace, archive: Archive) -> None:
    """Store the runs that were made or discarded here since the scenarios were last stored."""
    with workspace.storing:
        for name, entry in list(workspace.stored_scenarios.items()):
            now = tuple(kept.points) if (kept := workspace.scenarios.get(name)) else entry.points
            if now != entry.points:
                stored.change_sweeps(archive, name, entry, now)
                workspace.stored_scenarios[name] = entry._replace(points=now)


def load(
    workspace: Workspace,
    archive: Archive,
    name: str,
    mark: stored.Mark,
    result_of: Callable[[Scenario, list[Point]], Result],
) -> None:
    """Take in a scenario that is new or has changed in the archive."""
    with workspace.storing:
        known, kept = workspace.stored_scenarios.get(name), workspace.scenarios.get(name)
        if known and known.mark == mark:
            return
        # A damaged one is then reported once, and not on every run of the page.
        workspace.stored_scenarios[name] = stored.Entry(mark, known.points if known else ())
        scenario, points = stored.load(archive, name)
        workspace.stored_scenarios[name] = stored.Entry(mark, tuple(points))
        if known and kept and known.mark.is_of_the_same(mark):
            kept.points[:] = stored.with_changed_runs(points, known.points, kept.points)
        else:
            workspace.scenarios[name] = result_of(replace(scenario, name=name), points)
