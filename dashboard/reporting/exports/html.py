"""Whole pages from templates that escape everything by default."""

from typing import Any

from jinja2 import Environment, PackageLoader

from dashboard.reporting import language
from dashboard.reporting.digits import as_texts, figure_columns


def render(template: str, **values: Any) -> bytes:
    environment = Environment(
        loader=PackageLoader("dashboard.reporting.exports", "templates"), autoescape=True, trim_blocks=True
    )
    environment.globals.update(as_texts=as_texts, figure_columns=figure_columns)
    return environment.get_template(template).render(language=language.current.get(), **values).encode()
