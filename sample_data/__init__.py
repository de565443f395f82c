"""Generated Shanghai days, and the generator that wrote them. No real customer is in them."""

from pathlib import Path

FOLDER = Path(__file__).parent
DISTRICTS = FOLDER / "shanghai_districts.geojson"
SAMPLES = ("quick", "scarce", "full")
