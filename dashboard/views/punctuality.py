"""Two questions about time: what do the windows cost, and will the plan hold?"""

from dataclasses import replace

import streamlit as st

from dashboard.reporting import findings, punctuality, wording
from dashboard.reporting.language import _, say
from dashboard.state.planning import Beside, ensure_planned_beside
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import beside, inputs, parts, session, status
from engine import Comparison, Plan
from engine.scenarios.punctuality import Variation

MARGINS = (0, 10, 20, 40)


def cost_panel(request: Request, result: Result) -> None:
    other = replace(request, settings=replace(request.settings, use_windows=not request.settings.use_windows))
    beside.panel(_("What do the windows cost?"), "windows_cost", request, result, other, _window_cost)


def _window_cost(own: Result, other: Result) -> None:
    off, on = sorted(
        (each.scenario.comparison for each in (own, other)), key=lambda each: each.day.has_windows
    )
    parts.text(punctuality.about_window_cost(off, on, findings.blur_of(own.points)))
    parts.table(punctuality.window_cost_rows(off, on))


def variation() -> Variation:
    return Variation(
        **{
            name: session.value(f"varies_{name}", 100 * usual) / 100
            for name, usual in vars(Variation()).items()
        }
    )


def holding_panel(workspace: Workspace, request: Request, comparison: Comparison, plan: Plan) -> None:
    """Offer a simulation of the compared systems, and list the risks of one plan."""
    if not (expander := parts.panel(_("Will it hold?"), "holds")):
        return
    with expander:
        results = punctuality.simulated(comparison, variation())
        if comparison.has_all_systems:
            parts.text(punctuality.about_punctuality(results))
        parts.table(punctuality.system_rows(comparison, results))
        _assumptions()
        listed = {
            _("Vans that may overrun"): punctuality.van_rows(plan, results[plan.system]),
            _("Riskiest stops"): punctuality.stop_rows(comparison.day, plan, results[plan.system]),
        }
        for title, rows in listed.items():
            if rows:
                parts.text(f"{title} · {wording.name(plan.system)}", "heading")
                parts.table(rows, height=250)
        _margins(workspace, request, list(comparison.plans))


def _assumptions() -> None:
    parts.text(punctuality.about_the_simulation(variation()), "small")
    labels = {
        "traffic": _("A day's traffic varies by"),
        "legs": _("Each drive by"),
        "service": _("Each stop by"),
    }
    for column, (name, label) in zip(st.columns(len(labels), gap="large"), labels.items(), strict=True):
        usual = round(100 * getattr(Variation(), name))
        inputs.kept(
            column.slider, label, f"varies_{name}", usual, min_value=0, max_value=80, step=5, format="%d%%"
        )


def _margins(workspace: Workspace, request: Request, systems: list[str]) -> None:
    parts.text(_("What would a safety margin cost?"), "heading")
    margins = sorted({*MARGINS, request.settings.safety_minutes})
    requests = [replace(request, settings=replace(request.settings, safety_minutes=each)) for each in margins]
    known = [result.scenario.comparison for each in requests if (result := workspace.results.get(each))]
    known = [Comparison(each.day, {system: each.plans[system] for system in systems}) for each in known]
    if len(known) > 1:
        parts.table(punctuality.margin_rows(known, variation()), height=570)
    waiting = [each for each in requests if each not in workspace.results]
    keys = list(map(Beside, waiting))
    if job := next((job for job in workspace.active_jobs() if job.key in keys), None):
        status.progress(job, place="margins")
    elif waiting:
        for reason in {workspace.declined[key] for key in keys if key in workspace.declined}:
            parts.text(say(reason), "warning")
        st.button(_("Plan with other margins"), on_click=_plan_all, args=(workspace, waiting))
    parts.text(
        _(
            "With a margin, vans are planned to come so many minutes before each window closes and each shift ends. Set one under “Fleet, costs and time”."
        ),
        "small",
    )


def _plan_all(workspace: Workspace, requests: list[Request]) -> None:
    """Queue a plan for each safety margin. The widest comes first, as its plans are a start for the others."""
    for request in reversed(requests):
        workspace.declined.pop(Beside(request), None)
        ensure_planned_beside(workspace, session.server().queue, request)
