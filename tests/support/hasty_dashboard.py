"""The dashboard with its shortest time to plan, as the tests' days are small and their machine is busy."""

import sys

from dashboard.cli import main
from dashboard.state import datasets, replanning

usual = datasets.usual_seconds
datasets.usual_seconds = lambda day: 2 if len(day.places) < 500 else usual(day)
replanning.KEEPING_SECONDS = 2
sys.exit(main())
