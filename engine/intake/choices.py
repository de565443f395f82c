"""What the user decided about files that could not be read as they are."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Choices:
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    """By table and header, the field that a column holds; an empty one sets the column aside."""
    corrections: Mapping[tuple[str, int, int], str] = field(default_factory=dict)
    """By sheet name, row number and column index, a cell's new text."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """These overrule settings.toml."""
    swap_coordinates: bool = False
    """Exchange latitude and longitude in the rows where they are plainly the wrong way round."""
    skip_bad_rows: bool = False
