"""What a handout says of where it comes from, so that no day is taken for another."""

from dataclasses import dataclass

from engine.intake.reading import Reading


@dataclass(frozen=True)
class Origin:
    day: str = ""
    """The date in the files, or else the day's name, if it has one."""
    files: tuple[str, ...] = ()
    is_sample: bool = False


def origin_of(reading: Reading, name: str = "", is_sample: bool = False) -> Origin:
    dates = [reading.chosen_date] if reading.chosen_date else sorted(reading.dates)
    day = " – ".join(dict.fromkeys(each.isoformat() for each in dates[:1] + dates[-1:]))
    return Origin(day or name, tuple(file.name for file in reading.files if file.uses), is_sample)
