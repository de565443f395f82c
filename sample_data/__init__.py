"""Generated Shanghai days, and the generator that wrote them. No real customer is in them."""

from pathlib import Path

FOLDER = Path(__file__).parent
SAMPLES = ("typical", "quick", "scarce", "full", "export", "products", "windows", "study")
