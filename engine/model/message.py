"""Sentences for people, kept as template and values so that they can be translated later."""

from dataclasses import dataclass


@dataclass(frozen=True, init=False)
class Message:
    template: str
    values: tuple[tuple[str, object], ...]

    def __init__(self, template: str, /, **values: object) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", tuple(values.items()))

    @classmethod
    def counted(cls, singular: str, plural: str, /, **values: object) -> "Message":
        """Return a sentence in the form that suits its first value, which is a count."""
        return cls(singular if next(iter(values.values())) == 1 else plural, **values)

    def __str__(self) -> str:
        return self.template.format(**dict(self.values))


def listed(values: list[int] | list[str], most: int = 12) -> str:
    return ", ".join(map(str, values[:most])) + ("…" if len(values) > most else "")
