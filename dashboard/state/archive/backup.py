"""All that the installation remembers, as one file. The key for Amap is left out."""

import json
import sqlite3
from contextlib import closing
from dataclasses import replace
from typing import NamedTuple

from dashboard.state.archive.database import Archive, check_pages
from dashboard.state.archive.soundness import damaged_entries
from engine.geo.book import AddressBook
from engine.intake.tables.vocabulary import FILE_NAME as WORDS
from engine.intake.user_words import remembered_statuses
from engine.model.errors import Finding, InputError
from engine.model.message import Message


class Backup(NamedTuple):
    content: bytes
    gaps: list[Finding]
    """What is damaged here, and so cannot be restored from it."""


def backup(archive: Archive) -> Backup:
    """Copy the database, add a table for what the reader keeps beside it, and check the copy."""
    words, gaps, addresses = archive.path.parent / WORDS, [], []
    try:
        addresses = AddressBook().rows()
    except InputError as error:
        gaps += [replace(finding, severity="warning") for finding in error.findings]
    beside = {
        "addresses": addresses,
        "statuses": list(remembered_statuses().items()),
        "words": words.read_bytes().decode("latin-1") if words.is_file() else None,
    }
    with archive.reading() as database, closing(sqlite3.connect(":memory:")) as copy:
        database.backup(copy)
        with copy:
            copy.execute("CREATE TABLE beside (content TEXT NOT NULL)")
            copy.execute("INSERT INTO beside VALUES (?)", (json.dumps(beside),))
        check_pages(copy)
        for name in damaged_entries(copy):
            cause = Message("This is damaged, and cannot be restored from this backup: {name}.", name=name)
            gaps.append(
                Finding("warning", cause, Message("Keep your earlier backups, and restore it from one."))
            )
        return Backup(copy.serialize(), gaps)
