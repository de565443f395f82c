"""StoreRoute's planning engine. The names in `__all__` are its public API; see docs/api.md."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.fleet.budget import Progress
from engine.intake.reader import read_day
from engine.model.checker import check_plan
from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.errors import InputError
from engine.model.place import Place
from engine.model.plan import Plan
from engine.model.plan_json import plan_from_json, plan_to_json
from engine.model.settings import Settings
from engine.model.traffic import RushHour, Speed
from engine.model.vans import VanType
from engine.scenarios.stock_levels import with_stock_level
from engine.scenarios.whatif import with_return_rate

if TYPE_CHECKING:
    from engine.planner.systems import compare, solve

__version__ = "0.1.0"

__all__ = [
    "Comparison",
    "Day",
    "InputError",
    "Place",
    "Plan",
    "Progress",
    "RushHour",
    "Settings",
    "Speed",
    "VanType",
    "check_plan",
    "compare",
    "plan_from_json",
    "plan_to_json",
    "read_day",
    "solve",
    "with_return_rate",
    "with_stock_level",
]


def __getattr__(name: str) -> Any:
    # The solvers bring in numba, which reading and checking files should not wait for.
    if name in ("solve", "compare"):
        return getattr(import_module("engine.planner.systems"), name)
    raise AttributeError(f"module 'engine' has no attribute {name!r}")
