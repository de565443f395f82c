"""What would it save against what we really drove?"""

import streamlit as st

from dashboard.reporting import own_routes, tables, wording
from dashboard.reporting.language import _
from dashboard.state.route_file import RouteFile
from dashboard.state.workspace import Result, Workspace
from dashboard.views import hunches, parts, upload_box
from engine import InputError
from engine.dispatch.own_routes import OwnRoutes

BOX = "routes"


def _outcome(workspace: Workspace, result: Result) -> OwnRoutes | InputError | None:
    file = workspace.own_routes
    if file is None or file.dataset != result.request.dataset:
        return None
    return file.priced(result.scenario.day, result.request.sharing, workspace.uploads.choices)


def priced(workspace: Workspace, result: Result) -> OwnRoutes | None:
    """Price the user's own routes, and say what one fleet saves against them."""
    for source in upload_box.take_files(BOX):
        workspace.own_routes = RouteFile(source, result.request.dataset)
    if not isinstance(own := _outcome(workspace, result), OwnRoutes):
        return None
    finding = own_routes.against(own, result.scenario.plans["integrated"])
    parts.text(f"{finding} {own_routes.verdict(own)}", "warning" if own.faults or own.hunches else "good")
    hunches.ask(workspace, own.hunches)
    return own


def panel(workspace: Workspace, result: Result) -> None:
    if not (expander := parts.panel(_("Compare with your own routes"), "own")):
        return
    with expander:
        label = _("A row for each stop, in driving order, with the columns van, kind and id: CSV or Excel")
        upload_box.draw(label, BOX, several=False)
        if not (workspace.own_routes and (own := _outcome(workspace, result))):
            return
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(workspace.own_routes.source.name, "strong", "content")
            st.button(_("Remove"), "remove_routes", on_click=setattr, args=(workspace, "own_routes", None))
        if isinstance(own, InputError):
            parts.text(_("These routes cannot be priced. Errors: {count}.", count=len(own.findings)), "error")
            parts.table(tables.finding_rows(own.findings))
            return
        parts.text("\n".join((own_routes.summary(own), *map(wording.finding_text, own.remarks))))
        if own.faults:
            parts.table(own_routes.fault_rows(own))
