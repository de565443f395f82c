"""Tuning numbers are named tuples, which kernels can read as constants. Each field's type gives its range."""

import math
from typing import Annotated, Any, TypeVar, get_type_hints

Share = Annotated[float, 0, 1]
Amount = Annotated[float, 0, math.inf]
Count = Annotated[int, 1, math.inf]
Amounts = Annotated[tuple[float, ...], 0, math.inf]
Counts = Annotated[tuple[int, ...], 1, math.inf]

Params = TypeVar("Params", bound=tuple[Any, ...])


def checked(params: Params) -> Params:
    """Return the parameters, or raise `ValueError` for a field outside its range."""
    for name, kind in get_type_hints(type(params), include_extras=True).items():
        value, (low, high) = getattr(params, name), kind.__metadata__
        if not all(low <= each <= high for each in (value if isinstance(value, tuple) else [value])):
            raise ValueError(f"{type(params).__name__}.{name} is {value}, outside {low} to {high}")
    return params
