"""How long the page takes to give the five options and the whole business case: `python -m benchmarks.business_case DAY`."""

import argparse
import time

from benchmarks import instances
from dashboard.reporting import business_case
from dashboard.state import datasets, planning, sweeping
from dashboard.state.jobs import Queue
from dashboard.state.uploads import Dataset
from dashboard.state.workspace import Request, Workspace
from engine.planner.warmup import warm_up
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.business.year import CaseTerms
from engine.scenarios.sweeps.runs import CASE


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("day", help="a day folder, or a generator name")
    day = instances.load(parser.parse_args().day, fix_vans=False).day.with_settings(carrier="last-resort")
    request = Request(Dataset("day", day), day.settings, False, None, "uploaded", datasets.usual_seconds(day))
    workspace, queue = Workspace("benchmark"), Queue(1)
    warm_up()
    began, has_options = time.perf_counter(), False

    def is_working() -> bool:
        time.sleep(0.2)
        workspace.owner.last_seen = time.monotonic()
        return bool(workspace.active_jobs())

    planning.ensure_planned(workspace, queue, request)
    while is_working():
        pass
    print(f"The three systems: {time.perf_counter() - began:.0f} s", flush=True)
    sweeping.start_sweep(workspace, queue, result := workspace.results[request], [CASE], request.seconds)
    while is_working():
        if not has_options and (has_options := bool(BusinessCase(list(result.points), CaseTerms()).best)):
            print(f"The five options: {time.perf_counter() - began:.0f} s", flush=True)
    print(f"The whole case: {time.perf_counter() - began:.0f} s")
    case = BusinessCase(result.points, CaseTerms())
    rows = *business_case.option_rows(day, case), *business_case.sensitivity_rows(case)
    print(*(list(row.values()) for row in rows), *business_case.findings(day, case), sep="\n")
    for point in result.points:
        print(point.value, point.system, f"{point.cost:,.0f}", point.vans, point.by_carrier, point.unserved)


if __name__ == "__main__":
    main()
