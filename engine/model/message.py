"""Sentences for people, kept as template and values so that they can be translated later."""

from dataclasses import dataclass


@dataclass(frozen=True, init=False)
class Message:
    template: str
    values: tuple[tuple[str, object], ...]

    def __init__(self, template: str, /, **values: object) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", tuple(values.items()))

    def __str__(self) -> str:
        return self.template.format(**dict(self.values))
